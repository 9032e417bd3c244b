-- Coroutines feeding coroutines: filter, difference and batch a stream of readings.
local wrap, yield = coroutine.wrap, coroutine.yield

local READINGS = 1000000

local function readings(count)
  return wrap(function()
    local seed = 5
    for _ = 1, count do
      seed = seed * 48271 % 2147483647
      yield(seed % 1000)
    end
  end)
end

local function within(source, low, high)
  return wrap(function()
    for value in source do
      if low <= value and value <= high then yield(value) end
    end
  end)
end

local function changes(source)
  return wrap(function()
    local previous = 0
    for value in source do
      yield(value - previous)
      previous = value
    end
  end)
end

local function squares(source)
  return function()
    local step = source()
    return step and step * step
  end
end

local function batch_totals(source, size)
  return wrap(function()
    local total, count = 0, 0
    for value in source do
      total, count = total + value, count + 1
      if count == size then
        yield(total)
        total, count = 0, 0
      end
    end
  end)
end

local sum = 0
for total in batch_totals(squares(changes(within(readings(READINGS), 100, 900))), 8) do
  sum = sum + total % 1009
end
print(sum)
