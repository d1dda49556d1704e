local n, rounds = io.read("*n", "*n")
local prime, count = {}, 0
for _ = 1, rounds do
  for i = 1, n do prime[i] = true end
  for i = 2, n - 1 do
    if prime[i] then
      count = count + 1
      for j = i * i, n - 1, i do prime[j] = false end
    end
  end
end
print(count)
