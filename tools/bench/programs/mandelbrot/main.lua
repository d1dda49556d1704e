local function escape(cx, cy)
  local x, y, steps = 0.0, 0.0, 0
  while steps < 200 and x * x + y * y <= 4.0 do
    x, y = x * x - y * y + cx, 2.0 * x * y + cy
    steps = steps + 1
  end
  return steps
end

local n, total = io.read("*n"), 0
for row = 0, n - 1 do
  for column = 0, n - 1 do
    total = total + escape(3.0 * column / n - 2.0, 3.0 * row / n - 1.5)
  end
end
print(total)
