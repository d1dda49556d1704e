local n, rounds = io.read("*n", "*n")
local a, b, lengths, state, total = {}, {}, {}, 0, 0
for i = 1, n do
  a[i] = (state * 5 + i - 1) % 23
  b[i] = (a[i] * 5 + i - 1) % 23
  state = b[i]
end
for i = 1, n + 1 do
  lengths[i] = {}
  for j = 1, n + 1 do lengths[i][j] = 0 end
end
for _ = 1, rounds do
  for i = 1, n do
    local above, row = lengths[i], lengths[i + 1]
    for j = 1, n do
      if a[i] == b[j] then row[j + 1] = above[j] + 1
      elseif above[j + 1] > row[j] then row[j + 1] = above[j + 1]
      else row[j + 1] = row[j] end
    end
  end
  total = total + lengths[n + 1][n + 1]
end
print(total)
