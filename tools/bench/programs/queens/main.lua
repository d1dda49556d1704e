local n, columns = io.read("*n"), {}

local function safe(row, column)
  for earlier = 1, row - 1 do
    local apart = columns[earlier] - column
    if apart == 0 or apart == row - earlier or apart == earlier - row then return false end
  end
  return true
end

local function solutions(row)
  if row > n then return 1 end
  local count = 0
  for column = 1, n do
    if safe(row, column) then
      columns[row] = column
      count = count + solutions(row + 1)
    end
  end
  return count
end

print(solutions(1))
