-- Method calls on small objects: shoppers queue at the tills of a supermarket.
local TICKS = 300000

local Dice = {}
Dice.__index = Dice
function Dice.new(seed) return setmetatable({ state = seed }, Dice) end
function Dice:roll(sides)
  self.state = self.state * 48271 % 2147483647
  return self.state % sides + 1
end

local Shopper = {}
Shopper.__index = Shopper
function Shopper.new(arrived, items) return setmetatable({ arrived = arrived, items = items }, Shopper) end
function Shopper:hand_over(count) self.items = self.items - count end
function Shopper:is_done() return self.items <= 0 end

local Till = {}
Till.__index = Till
function Till.new(speed) return setmetatable({ speed = speed, queue = {}, served = 0, waited = 0 }, Till) end
function Till:load() return #self.queue end
function Till:is_idle() return self:load() == 0 end
function Till:join(shopper) table.insert(self.queue, shopper) end
function Till:tick(now)
  if self:is_idle() then return end
  local shopper = self.queue[1]
  shopper:hand_over(self.speed)
  if shopper:is_done() then
    table.remove(self.queue, 1)
    self.served = self.served + 1
    self.waited = self.waited + now - shopper.arrived
  end
end

local Shop = {}
Shop.__index = Shop
function Shop.new()
  local tills = {}
  for k = 0, 5 do tills[k + 1] = Till.new(1 + k % 3) end
  return setmetatable({ dice = Dice.new(11), tills = tills }, Shop)
end
function Shop:quietest()
  local best = self.tills[1]
  for _, till in ipairs(self.tills) do
    if till:load() < best:load() then best = till end
  end
  return best
end
function Shop:tick(now)
  if self.dice:roll(10) <= 6 then
    self:quietest():join(Shopper.new(now, self.dice:roll(30)))
  end
  for _, till in ipairs(self.tills) do till:tick(now) end
end

local shop = Shop.new()
for now = 0, TICKS - 1 do shop:tick(now) end
for _, till in ipairs(shop.tills) do print(till.served .. " " .. till.waited) end
