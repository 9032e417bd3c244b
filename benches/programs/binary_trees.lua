-- Allocation: many short-lived trees beside one that stays alive.
local ROUNDS = 4

local function grow(depth, value)
  if depth == 0 then return { value = value } end
  return { value = value, left = grow(depth - 1, value + 1), right = grow(depth - 1, value + 2) }
end

local function weigh(node)
  if not node.left then return node.value end
  return node.value + weigh(node.left) + weigh(node.right)
end

local keeper = grow(15, 0)
for _, depth in ipairs({ 5, 8, 11, 14 }) do
  local total = 0
  for seed = 0, ROUNDS * math.floor(2 ^ (15 - depth)) - 1 do
    total = total + weigh(grow(depth, seed))
  end
  print(string.format("%d %d", depth, total))
end
print(weigh(keeper))
