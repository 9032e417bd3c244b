-- Float arithmetic on fields: a star and five planets under gravity.
local sqrt = math.sqrt

local STEPS = 140000

local function new_body(mass, x, y, z, vx, vy, vz)
  return { mass = mass, x = x, y = y, z = z, vx = vx, vy = vy, vz = vz }
end

local function make_system()
  local bodies = { new_body(1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0) }
  local radius = 1.0
  for k = 1, 5 do
    local speed = 1.0 / sqrt(radius)
    bodies[#bodies + 1] = new_body(0.0001 * k, radius, 0.0, 0.02 * k, 0.0, speed, 0.01)
    radius = radius * 1.9
  end
  return bodies
end

local function step(bodies, dt)
  local count = #bodies
  for i = 1, count do
    local a = bodies[i]
    for j = i + 1, count do
      local b = bodies[j]
      local dx, dy, dz = b.x - a.x, b.y - a.y, b.z - a.z
      local squared = dx * dx + dy * dy + dz * dz
      local pull = dt / (squared * sqrt(squared))
      local on_a, on_b = pull * b.mass, pull * a.mass
      a.vx = a.vx + dx * on_a
      a.vy = a.vy + dy * on_a
      a.vz = a.vz + dz * on_a
      b.vx = b.vx - dx * on_b
      b.vy = b.vy - dy * on_b
      b.vz = b.vz - dz * on_b
    end
  end
  for i = 1, count do
    local body = bodies[i]
    body.x = body.x + body.vx * dt
    body.y = body.y + body.vy * dt
    body.z = body.z + body.vz * dt
  end
end

local bodies = make_system()
for _ = 1, STEPS do step(bodies, 0.002) end
for _, body in ipairs(bodies) do
  print(string.format("%.6f %.6f %.6f", body.x, body.y, body.z))
end
