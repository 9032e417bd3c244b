-- Loops that build arrays, sets and maps from short data.
local ROUNDS = 5000

local function summarise(salt)
  local values, evens, residues, squares, rows, large = {}, {}, {}, {}, {}, {}
  for n = 0, 499 do values[n + 1] = (n * n + salt) % 1009 end
  for _, v in ipairs(values) do
    if v % 2 == 0 then evens[#evens + 1] = v end
  end
  local distinct = 0
  for _, v in ipairs(evens) do
    if not residues[v % 97] then residues[v % 97], distinct = true, distinct + 1 end
  end
  for _, v in ipairs(evens) do squares[v] = v * v end
  for a = 1, 12 do
    local row = {}
    for b = 1, 12 do row[b] = values[a] * values[b] end
    rows[a] = row
  end
  for _, row in ipairs(rows) do
    for _, cell in ipairs(row) do
      if cell > 250000 then large[#large + 1] = cell end
    end
  end
  local sum = 0
  for _, v in ipairs(values) do
    if squares[v] then sum = sum + squares[v] % 7 end
  end
  return distinct + #large + sum
end

local total = 0
for salt = 0, ROUNDS - 1 do total = total + summarise(salt) end
print(total)
