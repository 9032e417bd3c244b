-- No functions at all: the longest Collatz chain. LuaJIT has no integer division.
local LIMIT = 160000

local longest, winner, total = 0, 0, 0
for start = 1, LIMIT - 1 do
  local n, steps = start, 0
  while n ~= 1 do
    if n % 2 == 0 then n = n / 2 else n = 3 * n + 1 end
    steps = steps + 1
  end
  total = total + steps
  if steps > longest then longest, winner = steps, start end
end
print(winner .. " " .. longest .. " " .. total)
