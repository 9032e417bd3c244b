-- 64-bit arithmetic on integers that wrap.
local STEPS = 6000000

local function scramble(x)
  x = (x ~ (x >> 31)) * 0x5851F42D4C957F2D
  x = (x ~ (x >> 29)) * 0x2545F4914F6CDD1D
  return x ~ (x >> 32)
end

local buckets, state, digest = {}, 0, 0
for i = 1, 256 do buckets[i] = 0 end
for _ = 1, STEPS do
  state = state + 0x1E3779B97F4A7C15
  local value = scramble(state)
  local slot = (value >> 56) + 1
  buckets[slot] = buckets[slot] + 1
  digest = (digest ~ value) * 0x100000001B3
end
print(string.format("%016x %d %d", digest, math.min(table.unpack(buckets)), math.max(table.unpack(buckets))))
