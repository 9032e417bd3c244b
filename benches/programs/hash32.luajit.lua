-- 32-bit arithmetic with the bit library: an xorshift stream, a table CRC and a rotating hash.
local band, bxor, lshift, rshift, rol = bit.band, bit.bxor, bit.lshift, bit.rshift, bit.rol

local ROUNDS = 150

local function make_table()
  local lookup = {}
  for i = 0, 255 do
    local n = i
    for _ = 1, 8 do n = band(n, 1) == 1 and bxor(rshift(n, 1), 0xEDB88320) or rshift(n, 1) end
    lookup[i] = n
  end
  return lookup
end

local function noise(state, count)
  local data = {}
  for i = 1, count do
    state = bxor(state, lshift(state, 13))
    state = bxor(state, rshift(state, 17))
    state = bxor(state, lshift(state, 5))
    data[i] = band(state, 255)
  end
  return data
end

local function crc(lookup, data)
  local value = -1
  for i = 1, #data do value = bxor(lookup[band(bxor(value, data[i]), 255)], rshift(value, 8)) end
  return bit.bnot(value)
end

local function rotating_hash(data)
  local value = 17
  -- The product stays below 2^51, where a double still converts to its low 32 bits exactly.
  for i = 1, #data do value = rol(bxor(value, data[i]) * 1000003, 7) end
  return value
end

local lookup, first, second = make_table(), 0, 0
for seed = 1, ROUNDS do
  local data = noise(seed, 40000)
  first = bxor(first, crc(lookup, data))
  second = bxor(second, rotating_hash(data))
end
print(bit.tohex(first) .. " " .. bit.tohex(second))
