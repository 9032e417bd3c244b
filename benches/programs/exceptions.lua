-- pcall in a hot loop, where about one transfer in four raises through two calls.
local TRANSFERS = 1500000

local function withdraw(balances, account, amount)
  if balances[account] < amount then
    error({ kind = "overdrawn", shortfall = amount - balances[account] })
  end
  balances[account] = balances[account] - amount
end

local function transfer(balances, source, target, amount)
  if source == target then error({ kind = "invalid", message = "same account" }) end
  withdraw(balances, source, amount)
  balances[target] = balances[target] + amount
end

local balances = {}
for i = 1, 20 do balances[i] = 150 end
local done, invalid, shortfall, seed = 0, 0, 0, 13
for _ = 1, TRANSFERS do
  seed = seed * 48271 % 2147483647
  local ok, problem = pcall(transfer, balances, seed % 20 + 1, seed % 1009 % 20 + 1, seed % 97)
  if ok then
    done = done + 1
  elseif problem.kind == "overdrawn" then
    shortfall = shortfall + problem.shortfall
  else
    invalid = invalid + 1
  end
end
print(done .. " " .. invalid .. " " .. shortfall)
