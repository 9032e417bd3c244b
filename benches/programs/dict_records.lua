-- Table literals as records: price orders and total them by region.
local DAYS = 400
local REGIONS = { "north", "east", "south", "west" }

local function make_order(seed)
  return { region = REGIONS[seed % 4 + 1], quantity = seed % 9 + 1, price = seed % 500 + 20, rush = seed % 7 == 0 }
end

local function invoice(order)
  local net = order.quantity * order.price
  local fee = order.rush and 150 or 40
  if net > 2000 then fee = 0 end
  return { region = order.region, net = net, fee = fee }
end

local totals, seed = {}, 9
for _, region in ipairs(REGIONS) do totals[region] = { orders = 0, net = 0, fees = 0 } end
for _ = 1, DAYS do
  local orders = {}
  for i = 1, 2000 do
    seed = seed * 48271 % 2147483647
    orders[i] = make_order(seed)
  end
  for _, order in ipairs(orders) do
    local bill = invoice(order)
    local entry = totals[bill.region]
    entry.orders = entry.orders + 1
    entry.net = entry.net + bill.net
    entry.fees = entry.fees + bill.fee
  end
end
for _, region in ipairs(REGIONS) do
  local entry = totals[region]
  print(string.format("%s %d %d %d", region, entry.orders, entry.net, entry.fees))
end
