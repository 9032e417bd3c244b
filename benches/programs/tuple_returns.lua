-- Functions that return several values: a ball bouncing in a box.
local STEPS = 2000000

local function bounce(position, speed, size)
  position = position + speed
  if position < 0 then return -position, -speed, 1 end
  if position > size then return 2 * size - position, -speed, 1 end
  return position, speed, 0
end

local function ordered(a, b)
  if a <= b then return a, b end
  return b, a
end

local function rotate(x, y)
  return 0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y
end

local x, y, vx, vy = 10, 20, 7, 11
local u, v = 1.0, 0.0
local hits, spread = 0, 0
for _ = 1, STEPS do
  local hit_x, hit_y
  x, vx, hit_x = bounce(x, vx, 1009)
  y, vy, hit_y = bounce(y, vy, 757)
  local low, high = ordered(x, y)
  u, v = rotate(u, v)
  hits = hits + hit_x + hit_y
  spread = spread + high - low
end
print(string.format("%d %d %.5f %.5f", hits, spread, u, v))
