local n = io.read("*n")
local a, b, c = {}, {}, {}
for i = 1, n do
  a[i], b[i], c[i] = {}, {}, {}
  for j = 1, n do
    a[i][j] = (i + j - 2) % 7 / 4
    b[i][j] = ((i - 1) * (j - 1)) % 5 / 2
  end
end
for i = 1, n do
  local row = a[i]
  for j = 1, n do
    local total = 0
    for k = 1, n do total = total + row[k] * b[k][j] end
    c[i][j] = total
  end
end
local total = 0
for i = 1, n do total = total + c[i][n + 1 - i] end
print(total)
