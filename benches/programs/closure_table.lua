-- Closures kept in a table and dispatched by name: a pocket calculator.
local ROUNDS = 12000

local function make_calculator()
  local value, memory = 1, 0
  local function add(n) value = (value + n) % 1000003 end
  local function scale(n) value = value * n % 1000003 end
  local function store(n) memory = value + n end
  local function recall(n) add(memory * n) end
  local function twice(action)
    return function(n)
      action(n)
      action(n + 1)
    end
  end
  local keys = { add = add, scale = scale, store = store, recall = recall, boost = twice(scale) }
  return keys, function() return value end
end

local names = { "add", "scale", "store", "recall", "boost" }
local program = {}
for k = 0, 499 do program[k + 1] = { names[(k * k + k * 3) % 13 % 5 + 1], k % 17 + 2 } end
local total = 0
for start = 0, ROUNDS - 1 do
  local keys, read = make_calculator()
  keys.add(start)
  for _, step in ipairs(program) do keys[step[1]](step[2]) end
  total = total + read()
end
print(string.format("%d", total))
