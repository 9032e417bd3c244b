-- min, max, abs, # and ipairs in hot loops: comparing price series.
local min, max, abs = math.min, math.max, math.abs

local SERIES = 60

local function make_series(seed)
  local prices, price = {}, 5000
  while #prices < 1000 do
    seed = seed * 48271 % 2147483647
    price = max(100, min(9900, price + seed % 201 - 100))
    prices[#prices + 1] = price
  end
  return prices
end

local function gap(first, second)
  local total, widest = 0, 0
  for i = 1, #first do
    local difference = abs(first[i] - second[i])
    total = total + difference
    widest = max(widest, difference)
  end
  return total + widest
end

local function best_day_to_sell(prices, fee)
  local cheapest, profit, best = prices[1], 0, 0
  for day, price in ipairs(prices) do
    cheapest = min(cheapest, price)
    local gain = price - cheapest - fee * (#prices - day + 1)
    if gain > profit then profit, best = gain, day - 1 end
  end
  return best
end

local market = {}
for seed = 1, SERIES do market[seed] = make_series(seed) end
local gaps, days = 0, 0
for _, first in ipairs(market) do
  for i, second in ipairs(market) do
    gaps = gaps + gap(first, second)
    days = days + best_day_to_sell(first, i - 1)
  end
end
print(string.format("%d %d", gaps, days))
