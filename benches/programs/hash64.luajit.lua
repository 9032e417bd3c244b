-- 64-bit arithmetic on LuaJIT's uint64_t values.
local bxor, rshift = bit.bxor, bit.rshift

local STEPS = 6000000

local function scramble(x)
  x = bxor(x, rshift(x, 31)) * 0x5851F42D4C957F2DULL
  x = bxor(x, rshift(x, 29)) * 0x2545F4914F6CDD1DULL
  return bxor(x, rshift(x, 32))
end

local buckets, state, digest = {}, 0ULL, 0ULL
for i = 1, 256 do buckets[i] = 0 end
for _ = 1, STEPS do
  state = state + 0x1E3779B97F4A7C15ULL
  local value = scramble(state)
  local slot = tonumber(rshift(value, 56)) + 1
  buckets[slot] = buckets[slot] + 1
  digest = bxor(digest, value) * 0x100000001B3ULL
end
print(string.format("%s %d %d", bit.tohex(digest), math.min(unpack(buckets)), math.max(unpack(buckets))))
