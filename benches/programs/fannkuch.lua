-- Swaps in short arrays: count prefix reversals for every permutation.
local function reverse(items, low, high)
  while low < high do
    items[low], items[high] = items[high], items[low]
    low, high = low + 1, high - 1
  end
end

-- Steps to the next permutation in dictionary order, if there is one.
local function advance(order)
  local last = #order
  local pivot = last - 1
  while pivot >= 1 and order[pivot] > order[pivot + 1] do pivot = pivot - 1 end
  if pivot < 1 then return false end
  local other = last
  while order[other] < order[pivot] do other = other - 1 end
  order[pivot], order[other] = order[other], order[pivot]
  reverse(order, pivot + 1, last)
  return true
end

local function survey(size)
  local order, stack = {}, {}
  for i = 1, size do order[i] = i end
  local most, total = 0, 0
  repeat
    for i = 1, size do stack[i] = order[i] end
    local flips = 0
    while stack[1] ~= 1 do
      reverse(stack, 1, stack[1])
      flips = flips + 1
    end
    total = total + flips
    if flips > most then most = flips end
  until not advance(order)
  return most, total
end

for _, size in ipairs({ 7, 8, 9, 9 }) do
  print(string.format("%d %d %d", size, survey(size)))
end
