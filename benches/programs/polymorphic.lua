-- Call sites that see five classes: evaluating an expression tree.
local ROUNDS = 12000
local MODULUS = 10007

local function class(base)
  local new = setmetatable({}, base)
  new.__index = new
  return new
end

local Constant = class()
function Constant:evaluate() return self.value end

local Variable = class()
function Variable:evaluate(x) return x end

local Binary = class()
function Binary:evaluate(x)
  return self:combine(self.left:evaluate(x), self.right:evaluate(x)) % MODULUS
end

local Sum = class(Binary)
function Sum:combine(a, b) return a + b end

local Product = class(Binary)
function Product:combine(a, b) return a * b + 1 end

local Larger = class(Binary)
function Larger:combine(a, b) return a > b and a or b end

local function build(depth, seed)
  seed = seed * 48271 % 2147483647
  if depth == 0 then
    return seed % 2 == 1 and setmetatable({}, Variable) or setmetatable({ value = seed % 100 }, Constant)
  end
  local kind = ({ Sum, Product, Larger })[seed % 3 + 1]
  return setmetatable({ left = build(depth - 1, seed + 1), right = build(depth - 1, seed + 2) }, kind)
end

local tree, total = build(8, 1), 0
for x = 0, ROUNDS - 1 do total = total + tree:evaluate(x) end
print(total)
