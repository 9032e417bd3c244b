-- Dynamic programming over two strings, with a full table and math.min.
local min, byte = math.min, string.byte

local ROUNDS = 24

local function strand(seed, length)
  local letters = {}
  for i = 1, length do
    seed = seed * 48271 % 2147483647
    letters[i] = ("acgt"):sub(seed % 4 + 1, seed % 4 + 1)
  end
  return table.concat(letters)
end

local function distance(a, b)
  local rows = { [0] = {} }
  for j = 0, #b do rows[0][j] = j end
  for i = 1, #a do
    local row, above = { [0] = i }, rows[i - 1]
    for j = 1, #b do
      local cost = byte(a, i) == byte(b, j) and 0 or 1
      row[j] = min(above[j] + 1, row[j - 1] + 1, above[j - 1] + cost)
    end
    rows[i] = row
  end
  return rows[#a][#b]
end

local total = 0
for k = 0, ROUNDS - 1 do total = total + distance(strand(k + 1, 400), strand(k + 100, 380)) end
print(total)
