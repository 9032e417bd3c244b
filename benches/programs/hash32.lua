-- 32-bit arithmetic by masking: an xorshift stream, a table CRC and a rotating hash.
local ROUNDS = 150
local MASK <const> = 0xFFFFFFFF

local function make_table()
  local lookup = {}
  for i = 0, 255 do
    local n = i
    for _ = 1, 8 do n = n & 1 == 1 and (n >> 1) ~ 0xEDB88320 or n >> 1 end
    lookup[i] = n
  end
  return lookup
end

local function noise(state, count)
  local data = {}
  for i = 1, count do
    state = state ~ ((state << 13) & MASK)
    state = state ~ (state >> 17)
    state = state ~ ((state << 5) & MASK)
    data[i] = state & 255
  end
  return data
end

local function crc(lookup, data)
  local value = MASK
  for i = 1, #data do value = lookup[(value ~ data[i]) & 255] ~ (value >> 8) end
  return value ~ MASK
end

local function rotating_hash(data)
  local value = 17
  for i = 1, #data do
    value = ((value ~ data[i]) * 1000003) & MASK
    value = ((value << 7) | (value >> 25)) & MASK
  end
  return value
end

local lookup, first, second = make_table(), 0, 0
for seed = 1, ROUNDS do
  local data = noise(seed, 40000)
  first = first ~ crc(lookup, data)
  second = second ~ rotating_hash(data)
end
print(string.format("%08x %08x", first, second))
