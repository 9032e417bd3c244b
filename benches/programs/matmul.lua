-- Nested indexing: the product of two float matrices.
local SIZE = 320

local function make_matrix(size, salt)
  local matrix = {}
  for i = 0, size - 1 do
    local row = {}
    for j = 0, size - 1 do row[j + 1] = (i * salt + j * 7) % 23 / 8 - 1 end
    matrix[i + 1] = row
  end
  return matrix
end

local function multiply(a, b)
  local size, product = #a, {}
  for i = 1, size do
    local left, row = a[i], {}
    for j = 1, size do
      local total = 0.0
      for k = 1, size do total = total + left[k] * b[k][j] end
      row[j] = total
    end
    product[i] = row
  end
  return product
end

local product = multiply(make_matrix(SIZE, 3), make_matrix(SIZE, 5))
local trace, total = 0.0, 0.0
for i, row in ipairs(product) do
  trace = trace + row[i]
  for _, x in ipairs(row) do total = total + x end
end
print(string.format("%.6f %.6f", trace, total))
