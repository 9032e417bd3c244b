-- Dynamic programming in one array, walked backwards.
local ITEMS = 1200
local CAPACITY = 20000

local function best_value(items, capacity)
  local best = {}
  for room = 0, capacity do best[room] = 0 end
  for _, item in ipairs(items) do
    local weight, value = item[1], item[2]
    for room = capacity, weight, -1 do
      local candidate = best[room - weight] + value
      if candidate > best[room] then best[room] = candidate end
    end
  end
  return best[capacity]
end

local items = {}
for k = 0, ITEMS - 1 do items[k + 1] = { 10 + k * 37 % 190, 5 + k * k % 311 } end
print(best_value(items, CAPACITY))
