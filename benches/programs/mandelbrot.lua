-- A float loop with an early exit.
local SIZE = 500
local LIMIT = 200

local function escape_time(cx, cy, limit)
  local x, y = 0.0, 0.0
  for n = 0, limit - 1 do
    local xx, yy = x * x, y * y
    if xx + yy > 4.0 then return n end
    y = 2.0 * x * y + cy
    x = xx - yy + cx
  end
  return limit
end

local inside, total = 0, 0
for row = 0, SIZE - 1 do
  local cy = 2.5 * row / SIZE - 1.25
  for col = 0, SIZE - 1 do
    local n = escape_time(2.5 * col / SIZE - 2.0, cy, LIMIT)
    total = total + n
    if n == LIMIT then inside = inside + 1 end
  end
end
print(inside .. " " .. total)
