local sqrt = math.sqrt

local function advance(bodies, dt)
  for i = 1, #bodies do
    local a = bodies[i]
    for j = i + 1, #bodies do
      local b = bodies[j]
      local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
      local squared = dx * dx + dy * dy + dz * dz + 0.01
      local pull = dt / (squared * sqrt(squared))
      a.vx = a.vx - dx * b.mass * pull
      a.vy = a.vy - dy * b.mass * pull
      a.vz = a.vz - dz * b.mass * pull
      b.vx = b.vx + dx * a.mass * pull
      b.vy = b.vy + dy * a.mass * pull
      b.vz = b.vz + dz * a.mass * pull
    end
  end
  for i = 1, #bodies do
    local a = bodies[i]
    a.x, a.y, a.z = a.x + dt * a.vx, a.y + dt * a.vy, a.z + dt * a.vz
  end
end

local count, steps = io.read("*n", "*n")
local bodies = {}
for i = 0, count - 1 do
  bodies[i + 1] = {x = i, y = i * i % 7, z = i % 3, vx = 0, vy = 0, vz = 0, mass = i + 1}
end
for _ = 1, steps do advance(bodies, 0.001) end
print(bodies[1].x, bodies[1].y, bodies[1].z)
