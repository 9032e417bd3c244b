-- A tiny function called in a hot loop: power iteration on an implicit matrix.
local SIZE = 600

local function entry(row, col)
  local diagonal = row + col
  return 1.0 / ((diagonal - 2) * (diagonal - 1) / 2 + row)
end

local function multiply(vector, transposed)
  local size, result = #vector, {}
  for i = 1, size do
    local total = 0.0
    if transposed then
      for j = 1, size do total = total + entry(j, i) * vector[j] end
    else
      for j = 1, size do total = total + entry(i, j) * vector[j] end
    end
    result[i] = total
  end
  return result
end

local function length(vector)
  local total = 0.0
  for _, x in ipairs(vector) do total = total + x * x end
  return math.sqrt(total)
end

local vector, stretch = {}, nil
for i = 1, SIZE do vector[i] = 1.0 end
for _ = 1, 16 do
  local image = multiply(multiply(vector, false), true)
  stretch = length(image)
  for i, x in ipairs(image) do vector[i] = x / stretch end
end
print(string.format("%.9f", math.sqrt(stretch)))
