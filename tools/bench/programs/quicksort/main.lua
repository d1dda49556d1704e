local function quicksort(a, low, high)
  if low >= high then return end
  local pivot, i, j = a[math.floor((low + high) / 2)], low, high
  while i <= j do
    while a[i] < pivot do i = i + 1 end
    while a[j] > pivot do j = j - 1 end
    if i <= j then
      a[i], a[j] = a[j], a[i]
      i, j = i + 1, j - 1
    end
  end
  quicksort(a, low, j)
  quicksort(a, i, high)
end

local n = io.read("*n")
local a, state, check = {}, 1, 0
for i = 1, n do
  state = state * 48271 % 2147483647
  a[i] = state
end
quicksort(a, 1, n)
for i = 1, n do check = (check * 31 + a[i]) % 1000000007 end
print(check)
