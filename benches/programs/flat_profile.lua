-- A long program with no hot spot: the back office of a delivery company, day by day.
local floor, min, max, abs = math.floor, math.min, math.max, math.abs
local format, concat, insert, remove = string.format, table.concat, table.insert, table.remove

local DAYS = 400
local TOWNS = 24
local CUSTOMERS = 150

local COLOURS = { "red", "blue", "green", "black", "white", "amber" }
local MATERIALS = { "oak", "steel", "wool", "glass", "clay" }
local THINGS = { "lamp", "chair", "bowl", "shelf", "clock", "vase" }
local FIRST_NAMES = { "ada", "ben", "cleo", "dev", "eva", "finn", "gus", "hana" }
local LAST_NAMES = { "marsh", "stone", "reed", "vale", "frost", "lark", "moss" }
local MONTH_DAYS = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 }
local DAY_NAMES = { "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun" }
local CODE_LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
local LETTER =
  "Dear <name>, order <code> of <units> items for <total> will reach you on <date>. Thank you for your custom."
local DISCOUNT_RULES = {
  { "total > 30000 and tier > 1", "total / 10" },
  { "units > 6 or weekday = 2", "units * 25 + 50" },
  { "( orders + 1 ) / 10 * 10 = orders + 1", "500 + tier * 100" },
  { "weight < 900 and total > 8000", "( total - 8000 ) / 20" },
}
local TRANSITIONS = {
  new = { accept = "accepted", reject = "rejected" },
  accepted = { pack = "packed", reject = "rejected" },
  packed = { load = "on the road" },
  ["on the road"] = { deliver = "delivered", miss = "packed" },
  delivered = { ["return"] = "returned" },
  rejected = {},
  returned = {},
}

-- Small tools

local function class(base)
  local new = setmetatable({}, base)
  new.__index = new
  return new
end

local function sum(values)
  local total = 0
  for i = 1, #values do total = total + values[i] end
  return total
end

local function sorted_keys(map)
  local keys = {}
  for key in pairs(map) do keys[#keys + 1] = key end
  table.sort(keys)
  return keys
end

local function capitalize(word) return word:sub(1, 1):upper() .. word:sub(2) end

local Random = class()
function Random:below(limit)
  self.state = self.state * 48271 % 2147483647
  return self.state % limit
end
function Random:between(low, high) return low + self:below(high - low + 1) end
function Random:chance(percent) return self:below(100) < percent end
function Random:choice(items) return items[self:below(#items) + 1] end

local function refuse(reason) error({ reason = reason }) end

local function clamp(value, low, high) return max(low, min(high, value)) end

local function money(cents)
  local whole, groups = floor(abs(cents) / 100), {}
  while whole >= 1000 do
    insert(groups, 1, format("%03d", whole % 1000))
    whole = floor(whole / 1000)
  end
  insert(groups, 1, whole)
  return format("%s%s.%02d", cents < 0 and "-" or "", concat(groups, ","), abs(cents) % 100)
end

local function tracking_code(number)
  local letters, check = {}, 0
  for place = 1, 6 do
    local digit = number % 32
    number = floor(number / 32)
    letters[place] = CODE_LETTERS:sub(digit + 1, digit + 1)
    check = check + digit * place
  end
  return concat(letters) .. CODE_LETTERS:sub(check % 31 + 1, check % 31 + 1)
end

local function card_is_valid(card)
  local total = 0
  for place = 1, #card do
    local digit = card:byte(place) - 48
    if place % 2 == 1 then
      digit = digit * 2
      if digit > 9 then digit = digit - 9 end
    end
    total = total + digit
  end
  return total % 10 == 0
end

local function make_card(random)
  local digits = {}
  for i = 1, 11 do digits[i] = random:below(10) end
  local stem = concat(digits)
  for digit = 0, 9 do
    local card = stem .. digit
    if card_is_valid(card) then return card end
  end
end

local Date = class()
function Date.new(year, month, day, weekday)
  return setmetatable({ year = year, month = month, day = day, weekday = weekday }, Date)
end
function Date:month_length()
  if self.month == 2 and self.year % 4 == 0 then return 29 end
  return MONTH_DAYS[self.month]
end
function Date:next()
  local weekday = (self.weekday + 1) % 7
  if self.day < self:month_length() then return Date.new(self.year, self.month, self.day + 1, weekday) end
  if self.month < 12 then return Date.new(self.year, self.month + 1, 1, weekday) end
  return Date.new(self.year + 1, 1, 1, weekday)
end
function Date:is_working_day() return self.weekday < 5 and not (self.month == 12 and self.day == 25) end
function Date:after_working_days(count)
  local date = self
  while count > 0 do
    date = date:next()
    if date:is_working_day() then count = count - 1 end
  end
  return date
end
function Date:__tostring()
  return format("%s %d-%02d-%02d", DAY_NAMES[self.weekday + 1], self.year, self.month, self.day)
end

local Heap = class()
function Heap.new() return setmetatable({}, Heap) end
function Heap:push(priority, item)
  local child = #self + 1
  self[child] = { priority, item }
  while child > 1 do
    local parent = floor(child / 2)
    if self[parent][1] <= priority then break end
    self[parent], self[child] = self[child], self[parent]
    child = parent
  end
end
function Heap:first_priority() return self[1][1] end
function Heap:pop()
  local top, size = self[1], #self - 1
  self[1] = self[size + 1]
  self[size + 1] = nil
  local parent = 1
  while true do
    local child = 2 * parent
    if child < size and self[child + 1][1] < self[child][1] then child = child + 1 end
    if child > size or self[parent][1] <= self[child][1] then return top[1], top[2] end
    self[parent], self[child] = self[child], self[parent]
    parent = child
  end
end

local CacheEntry = class()
function CacheEntry.new(key, value)
  local entry = setmetatable({ key = key, value = value }, CacheEntry)
  entry.before, entry.after = entry, entry
  return entry
end
function CacheEntry:unlink()
  self.before.after = self.after
  self.after.before = self.before
end
function CacheEntry:link_after(other)
  self.before, self.after = other, other.after
  other.after.before = self
  other.after = self
end

-- Keeps the entries that were used most recently.
local Cache = class()
function Cache.new(capacity, compute)
  return setmetatable({ room = capacity, compute = compute, entries = {}, head = CacheEntry.new(), hits = 0 }, Cache)
end
function Cache:get(key)
  local entry = self.entries[key]
  if entry then
    self.hits = self.hits + 1
    entry:unlink()
  else
    if self.room == 0 then
      local oldest = self.head.before
      oldest:unlink()
      self.entries[oldest.key] = nil
    else
      self.room = self.room - 1
    end
    entry = CacheEntry.new(key, self.compute(key))
    self.entries[key] = entry
  end
  entry:link_after(self.head)
  return entry.value
end

local Events = class()
function Events:on(name, listener)
  self.listeners[name] = self.listeners[name] or {}
  insert(self.listeners[name], listener)
end
function Events:emit(name, subject)
  for _, listener in ipairs(self.listeners[name] or {}) do listener(subject) end
end

-- Statistics

local Summary = class()
function Summary.new() return setmetatable({ count = 0, mean = 0.0, spread = 0.0, largest = 0 }, Summary) end
function Summary:add(value)
  self.count = self.count + 1
  local step = value - self.mean
  self.mean = self.mean + step / self.count
  self.spread = self.spread + step * (value - self.mean)
  if value > self.largest then self.largest = value end
end
function Summary:__tostring()
  return format("n=%d mean=%.2f sd=%.2f max=%d", self.count, self.mean, (self.spread / self.count) ^ 0.5, self.largest)
end

local Histogram = class()
function Histogram.new(bounds)
  local counts = {}
  for i = 1, #bounds + 1 do counts[i] = 0 end
  return setmetatable({ bounds = bounds, counts = counts }, Histogram)
end
function Histogram:add(value)
  local low, high = 1, #self.bounds + 1
  while low < high do
    local middle = floor((low + high) / 2)
    if value < self.bounds[middle] then high = middle else low = middle + 1 end
  end
  self.counts[low] = self.counts[low] + 1
end
function Histogram:__tostring() return concat(self.counts, " ") end

-- Fits a line to the last few values.
local Trend = class()
function Trend.new(window) return setmetatable({ window = window, values = {} }, Trend) end
function Trend:add(value)
  insert(self.values, value)
  if #self.values > self.window then remove(self.values, 1) end
end
function Trend:predict()
  local count = #self.values
  if count < 2 then return 0.0 end
  local mean_x, mean_y = (count + 1) / 2, sum(self.values) / count
  local above, below = 0.0, 0.0
  for x, y in ipairs(self.values) do
    above = above + (x - mean_x) * (y - mean_y)
    below = below + (x - mean_x) * (x - mean_x)
  end
  return mean_y + above / below * (count + 1 - mean_x)
end

-- The language of discount rules

local PRECEDENCE = {
  ["or"] = 1, ["and"] = 2, ["<"] = 3, [">"] = 3, ["="] = 3, ["+"] = 4, ["-"] = 4, ["*"] = 5, ["/"] = 5,
}
local OPERATIONS = {
  ["<"] = function(a, b) return a < b end,
  [">"] = function(a, b) return a > b end,
  ["="] = function(a, b) return a == b end,
  ["+"] = function(a, b) return a + b end,
  ["-"] = function(a, b) return a - b end,
  ["*"] = function(a, b) return a * b end,
  ["/"] = function(a, b) return floor(a / b) end,
}

local Number = class()
function Number:evaluate() return self.value end

local Fact = class()
function Fact:evaluate(facts) return facts[self.name] end

local Operation = class()
function Operation.new(symbol, left, right)
  return setmetatable({ apply = OPERATIONS[symbol], left = left, right = right }, Operation)
end
function Operation:evaluate(facts) return self.apply(self.left:evaluate(facts), self.right:evaluate(facts)) end

local Logic = class()
function Logic.new(symbol, left, right)
  return setmetatable({ needs_both = symbol == "and", left = left, right = right }, Logic)
end
function Logic:evaluate(facts)
  if self.needs_both then return self.left:evaluate(facts) and self.right:evaluate(facts) end
  return self.left:evaluate(facts) or self.right:evaluate(facts)
end

local Parser = class()
function Parser.new(text)
  local tokens = {}
  for token in text:gmatch("%S+") do tokens[#tokens + 1] = token end
  return setmetatable({ tokens = tokens, position = 1 }, Parser)
end
function Parser:peek() return self.tokens[self.position] or "" end
function Parser:take()
  local token = self:peek()
  self.position = self.position + 1
  return token
end
function Parser:operand()
  local token = self:take()
  if token == "(" then
    local inner = self:expression(0)
    self:take()
    return inner
  end
  local value = tonumber(token)
  return value and setmetatable({ value = value }, Number) or setmetatable({ name = token }, Fact)
end
function Parser:expression(above)
  local left = self:operand()
  while (PRECEDENCE[self:peek()] or 0) > above do
    local symbol = self:take()
    local right = self:expression(PRECEDENCE[symbol])
    local kind = (symbol == "and" or symbol == "or") and Logic or Operation
    left = kind.new(symbol, left, right)
  end
  return left
end

local function load_rules()
  local rules = {}
  for i, texts in ipairs(DISCOUNT_RULES) do
    rules[i] = { when = Parser.new(texts[1]):expression(0), amount = Parser.new(texts[2]):expression(0) }
  end
  return rules
end

local function best_discount(rules, facts)
  local best = 0
  for _, rule in ipairs(rules) do
    if rule.when:evaluate(facts) then best = max(best, rule.amount:evaluate(facts)) end
  end
  return best
end

-- Products and stock

local Product = class()
function Product.new(number, name, cost, weight)
  return setmetatable({
    number = number, name = name, cost = cost, price = floor(cost * 3 / 2), weight = weight,
    batches = {}, on_order = false, sold_today = 0, demand = Trend.new(6),
  }, Product)
end
function Product:in_stock()
  local units = 0
  for _, batch in ipairs(self.batches) do units = units + batch.units end
  return units
end
function Product:receive(units, cost)
  insert(self.batches, { units = units, cost = cost })
  self.on_order = false
end
-- Takes the oldest units first, and returns what they cost.
function Product:take(units)
  self.sold_today = self.sold_today + units
  local cost = 0
  while units > 0 do
    local batch = self.batches[1]
    local taken = min(units, batch.units)
    batch.units = batch.units - taken
    units = units - taken
    cost = cost + taken * batch.cost
    if batch.units == 0 then remove(self.batches, 1) end
  end
  return cost
end
function Product:reprice()
  local step = self:in_stock() < 8 and 15 or -10
  self.price = clamp(self.price + step, self.cost + 100, self.cost * 2)
end

-- A tree of letters, in which each node lists the products that have a word starting that way.
local SearchIndex = class()
function SearchIndex.new() return setmetatable({ children = {}, products = {} }, SearchIndex) end
function SearchIndex:add(word, product)
  local node = self
  for i = 1, #word do
    local letter = word:byte(i)
    node.children[letter] = node.children[letter] or SearchIndex.new()
    node = node.children[letter]
    insert(node.products, product)
  end
end
function SearchIndex:starting_with(prefix)
  local node = self
  for i = 1, #prefix do
    node = node.children[prefix:byte(i)]
    if not node then return {} end
  end
  return node.products
end

local Catalogue = class()
function Catalogue.new(random)
  local self = setmetatable({ products = {}, index = SearchIndex.new(), bought_with = {} }, Catalogue)
  self.searches = Cache.new(20, function(query) return self:search(query) end)
  for _, material in ipairs(MATERIALS) do
    for _, thing in ipairs(THINGS) do
      for _ = 1, 2 do self:add({ random:choice(COLOURS), material, thing }, random) end
    end
  end
  return self
end
function Catalogue:add(words, random)
  local cost = random:between(500, 6000)
  local product = Product.new(#self.products + 1, concat(words, " "), cost, random:between(100, 1500))
  product:receive(20, cost)
  insert(self.products, product)
  for _, word in ipairs(words) do self.index:add(word, product) end
end
function Catalogue:search(query)
  local first, second = query:match("(%S+) (%S+)")
  local allowed, found = {}, {}
  for _, product in ipairs(self.index:starting_with(second)) do allowed[product.number] = true end
  for _, product in ipairs(self.index:starting_with(first)) do
    if allowed[product.number] then found[#found + 1] = product end
  end
  return found
end
function Catalogue:note_basket(lines)
  for _, line in ipairs(lines) do
    for _, other in ipairs(lines) do
      if other ~= line then
        local counts = self.bought_with[line.product.number] or {}
        self.bought_with[line.product.number] = counts
        counts[other.product.number] = (counts[other.product.number] or 0) + 1
      end
    end
  end
end
function Catalogue:suggest(product)
  local best, most = nil, 0
  for number, count in pairs(self.bought_with[product.number] or {}) do
    if count > most or (count == most and number < best) then best, most = number, count end
  end
  return best and self.products[best]
end

-- Customers and orders

local Customer = class()
function Customer.new(number, random)
  local self = setmetatable({ number = number, orders = 0, spent = 0 }, Customer)
  local first = capitalize(random:choice(FIRST_NAMES))
  self.name = first .. " " .. capitalize(random:choice(LAST_NAMES))
  self.town = random:between(1, TOWNS - 1)
  self.card = make_card(random)
  self.referrer = self
  return self
end
function Customer:tier()
  if self.spent > 900000 then return 3 end
  if self.spent > 300000 then return 2 end
  return 1
end
-- Returns the customer at the top of this one's chain of referrals.
function Customer:circle()
  if self.referrer ~= self then self.referrer = self.referrer:circle() end
  return self.referrer
end
function Customer:refer(other)
  if other:circle() == other and self:circle() ~= other and other.orders < 3 then other.referrer = self end
end

local Order = class()
function Order.new(number, customer, day)
  return setmetatable({
    code = tracking_code(number * 7919), customer = customer, day = day,
    lines = {}, state = "new", discount = 0, boxes = {},
  }, Order)
end
function Order:add(product, units)
  for _, line in ipairs(self.lines) do
    if line.product == product then
      line.units = line.units + units
      return
    end
  end
  insert(self.lines, { product = product, units = units })
end
function Order:units()
  local units = 0
  for _, line in ipairs(self.lines) do units = units + line.units end
  return units
end
function Order:weight()
  local weight = 0
  for _, line in ipairs(self.lines) do weight = weight + line.product.weight * line.units end
  return weight
end
function Order:total()
  local total = 0
  for _, line in ipairs(self.lines) do total = total + line.product.price * line.units end
  return total - self.discount
end
function Order:advance(action)
  self.state = TRANSITIONS[self.state][action] or refuse("cannot " .. action)
end

local function check_order(order, card)
  if #order.lines == 0 then refuse("empty basket") end
  if not card_is_valid(card) then refuse("bad card") end
  for _, line in ipairs(order.lines) do
    if line.product:in_stock() < line.units then refuse("out of stock") end
  end
end

local function descending(a, b) return a > b end

local function pack(order, capacity)
  capacity = capacity or 3000
  local weights, boxes = {}, {}
  for _, line in ipairs(order.lines) do
    for _ = 1, line.units do weights[#weights + 1] = line.product.weight end
  end
  table.sort(weights, descending)
  for _, weight in ipairs(weights) do
    local place = 1
    while boxes[place] and boxes[place] + weight > capacity do place = place + 1 end
    boxes[place] = (boxes[place] or 0) + weight
  end
  return boxes
end

local function postage(boxes)
  local cents = 0
  for _, load in ipairs(boxes) do
    if load < 500 then
      cents = cents + 120
    elseif load < 2000 then
      cents = cents + 200 + floor(load / 20)
    else
      cents = cents + 350 + floor(load / 25)
    end
  end
  return cents
end

-- Letters

local function fill(template, fields)
  return (template:gsub("<(%a+)>", function(name) return tostring(fields[name]) end))
end

local function wrap(text, width)
  local lines, line = {}, ""
  for word in text:gmatch("%S+") do
    if line == "" then
      line = word
    elseif #line + 1 + #word <= width then
      line = line .. " " .. word
    else
      lines[#lines + 1] = line
      line = word
    end
  end
  lines[#lines + 1] = line
  return lines
end

local function render_table(rows)
  local widths, lines = {}, {}
  for _, row in ipairs(rows) do
    for column, text in ipairs(row) do widths[column] = max(widths[column] or 0, #text) end
  end
  for i, row in ipairs(rows) do
    local cells = {}
    for column, text in ipairs(row) do cells[column] = (" "):rep(widths[column] - #text) .. text end
    lines[i] = concat(cells, " | ")
  end
  return lines
end

-- Accounts

local Ledger = class()
function Ledger:post(debit, credit, cents) insert(self.journal, { debit = debit, credit = credit, cents = cents }) end
function Ledger:close_day()
  for _, entry in ipairs(self.journal) do
    self:adjust(entry.debit, entry.cents)
    self:adjust(entry.credit, -entry.cents)
  end
  self.entries = self.entries + #self.journal
  self.journal = {}
  local total = 0
  for _, cents in pairs(self.balances) do total = total + cents end
  assert(total == 0)
end
function Ledger:adjust(account, cents) self.balances[account] = (self.balances[account] or 0) + cents end
function Ledger:statement()
  local rows = {}
  for i, account in ipairs(sorted_keys(self.balances)) do rows[i] = { account, money(self.balances[account]) } end
  return render_table(rows)
end

local function split_tax(gross, percent)
  local net = floor(gross * 100 / (100 + (percent or 20)))
  return net, gross - net
end

local function merge_shifts(shifts)
  table.sort(shifts, function(a, b) return a.start < b.start end)
  local merged = {}
  for _, shift in ipairs(shifts) do
    local last = merged[#merged]
    if last and shift.start <= last.stop then
      last.stop = max(last.stop, shift.stop)
    else
      merged[#merged + 1] = { start = shift.start, stop = shift.stop }
    end
  end
  return merged
end

local function duration(shifts)
  local minutes = 0
  for _, shift in ipairs(shifts) do minutes = minutes + shift.stop - shift.start end
  return minutes
end

local function wages(shifts)
  local minutes = duration(shifts)
  return minutes * 25 + max(0, minutes - 480) * 12
end

-- Roads and vans

local RoadMap = class()
function RoadMap.new(random)
  local self = setmetatable({ places = {}, roads = {}, tables = {} }, RoadMap)
  for town = 0, TOWNS - 1 do
    local x = random:below(60)
    self.places[town], self.roads[town] = { x = x, y = random:below(60) }, {}
  end
  for town = 0, TOWNS - 1 do
    self:connect(town, (town + 1) % TOWNS)
    self:connect(town, (town * 5 + 3) % TOWNS)
  end
  return self
end
function RoadMap:connect(a, b)
  local length = self:crow_flies(a, b) + 1
  insert(self.roads[a], { to = b, length = length, delay = 0 })
  insert(self.roads[b], { to = a, length = length, delay = 0 })
end
function RoadMap:crow_flies(a, b)
  local from, to = self.places[a], self.places[b]
  return abs(from.x - to.x) + abs(from.y - to.y)
end
function RoadMap:change_traffic(random)
  for town = 0, TOWNS - 1 do
    local delay = random:below(15)
    random:choice(self.roads[town]).delay = delay
  end
  self.tables = {}
end
function RoadMap:times_from(source)
  local best, queue = { [source] = 0 }, Heap.new()
  queue:push(0, source)
  while #queue > 0 do
    local minutes, town = queue:pop()
    if minutes <= best[town] then
      for _, road in ipairs(self.roads[town]) do
        local arrival = minutes + road.length + road.delay
        if not best[road.to] or arrival < best[road.to] then
          best[road.to] = arrival
          queue:push(arrival, road.to)
        end
      end
    end
  end
  return best
end
function RoadMap:minutes(a, b)
  self.tables[a] = self.tables[a] or self:times_from(a)
  return self.tables[a][b]
end
-- Returns a round trip from the depot, always going on to the nearest town. Empties `left`.
function RoadMap:plan(left)
  local route = { 0 }
  while #left > 0 do
    local nearest, shortest = nil, math.huge
    for i, town in ipairs(left) do
      local distance = self:crow_flies(route[#route], town)
      if distance < shortest then nearest, shortest = i, distance end
    end
    route[#route + 1] = remove(left, nearest)
  end
  route[#route + 1] = 0
  return route
end
function RoadMap:untangle(route)
  for i = 2, #route - 2 do
    local a, b, c, d = route[i - 1], route[i], route[i + 1], route[i + 2]
    if self:crow_flies(a, c) + self:crow_flies(b, d) < self:crow_flies(a, b) + self:crow_flies(c, d) then
      route[i], route[i + 1] = c, b
    end
  end
end

local Van = class()
Van.capacity = 40000
function Van:new() return setmetatable({ orders = {}, load = 0, driven = 0 }, self) end
function Van:accepts(order) return self.load + sum(order.boxes) <= self.capacity end
function Van:put(order)
  order:advance("load")
  insert(self.orders, order)
  self.load = self.load + sum(order.boxes)
end
function Van:towns()
  local towns = {}
  for _, order in ipairs(self.orders) do towns[order.customer.town] = true end
  return sorted_keys(towns)
end
function Van:running_cost(minutes) return minutes * 9 + floor(self.load / 100) end
function Van:unload()
  local orders = self.orders
  self.orders, self.load = {}, 0
  return orders
end

local ElectricVan = class(Van)
ElectricVan.capacity = 25000
function ElectricVan:running_cost(minutes) return minutes * 4 + (minutes > 300 and 900 or 0) end

local Lorry = class(Van)
Lorry.capacity = 90000
function Lorry:running_cost(minutes) return Van.running_cost(self, minutes) * 2 + 500 end

-- The company

local Company = class()
function Company.new()
  local random = setmetatable({ state = 2024 }, Random)
  local self = setmetatable({
    random = random, date = Date.new(2024, 1, 1, 0), day = 0, catalogue = Catalogue.new(random), customers = {},
    vans = { ElectricVan:new(), Van:new(), Lorry:new(), Van:new() },
    ledger = setmetatable({ balances = {}, journal = {}, entries = 0 }, Ledger),
    events = setmetatable({ listeners = {} }, Events),
    supplies = Heap.new(), rules = {}, waiting = {}, order_count = 0, refusals = {},
    letter_lines = 0, last_letter = {}, report_size = 0, open_minutes = 0,
    totals = Summary.new(), waits = Summary.new(), weights = Histogram.new({ 500, 1000, 2000, 4000, 8000 }),
  }, Company)
  for number = 1, CUSTOMERS do self.customers[number] = Customer.new(number, random) end
  self.map = RoadMap.new(random)
  self.events:on("accepted", function(order) self:write_letter(order) end)
  self.events:on("accepted", function(order) self.totals:add(order:total()) end)
  self.events:on("accepted", function(order) self.weights:add(order:weight()) end)
  self.events:on("accepted", function(order) self.catalogue:note_basket(order.lines) end)
  self.events:on("delivered", function(order) self.waits:add(self.day - order.day) end)
  self.events:on("delivered", function(order) self:follow_up(order) end)
  return self
end

function Company:browse(order)
  local random = self.random
  for _ = 1, random:between(1, 3) do
    local material = random:choice(MATERIALS)
    local found = self.catalogue.searches:get(material:sub(1, 3) .. " " .. random:choice(THINGS):sub(1, 2))
    if #found > 0 and random:chance(90) then
      local product = random:choice(found)
      order:add(product, random:between(1, 3))
    end
  end
  if #order.lines > 0 and random:chance(15) then
    local extra = self.catalogue:suggest(order.lines[1].product)
    if extra then order:add(extra, 1) end
  end
end

function Company:take_order()
  local customer = self.random:choice(self.customers)
  self.order_count = self.order_count + 1
  local order = Order.new(self.order_count, customer, self.day)
  self:browse(order)
  local card = customer.card
  if self.random:chance(4) then card = card:sub(2) .. card:sub(1, 1) end
  local ok, refusal = pcall(check_order, order, card)
  if ok then
    self:accept(order)
  else
    order:advance("reject")
    self:count_refusal(refusal)
  end
end

function Company:count_refusal(refusal)
  self.refusals[refusal.reason] = (self.refusals[refusal.reason] or 0) + 1
end

function Company:accept(order)
  local customer = order.customer
  local facts = {
    total = order:total(), units = order:units(), weight = order:weight(),
    tier = customer:tier(), orders = customer.orders, weekday = self.date.weekday,
  }
  order.discount = min(best_discount(self.rules, facts), floor(facts.total / 2))
  order:advance("accept")
  customer.orders = customer.orders + 1
  customer.spent = customer.spent + order:total()
  self:book_sale(order)
  self.events:emit("accepted", order)
  order.boxes = pack(order)
  order:advance("pack")
  self.ledger:post("packing", "bank", postage(order.boxes))
  insert(self.waiting, order)
end

function Company:book_sale(order)
  local net, tax = split_tax(order:total())
  self.ledger:post("bank", "sales", net)
  self.ledger:post("bank", "tax", tax)
  for _, line in ipairs(order.lines) do self.ledger:post("goods sold", "stock", line.product:take(line.units)) end
end

function Company:write_letter(order)
  local fields = {
    name = order.customer.name, code = order.code, units = order:units(),
    total = money(order:total()), date = self.date:after_working_days(2),
  }
  self.last_letter = wrap(fill(LETTER, fields), 40)
  self.letter_lines = self.letter_lines + #self.last_letter
end

function Company:follow_up(order)
  if self.random:chance(10) then order.customer:refer(self.random:choice(self.customers)) end
  if self.random:chance(3) then
    order:advance("return")
    self.ledger:post("refunds", "bank", order:total())
    for _, line in ipairs(order.lines) do insert(line.product.batches, { units = line.units, cost = 0 }) end
  end
end

function Company:load_vans()
  local left = {}
  for _, order in ipairs(self.waiting) do
    local chosen
    for _, van in ipairs(self.vans) do
      if van:accepts(order) then
        chosen = van
        break
      end
    end
    if chosen then chosen:put(order) else left[#left + 1] = order end
  end
  self.waiting = left
end

function Company:drive(van)
  local route, minutes = self.map:plan(van:towns()), 0
  self.map:untangle(route)
  for i = 2, #route do minutes = minutes + self.map:minutes(route[i - 1], route[i]) end
  van.driven = van.driven + minutes
  self.ledger:post("vans", "bank", van:running_cost(minutes))
  for _, order in ipairs(van:unload()) do
    if self.random:chance(6) then
      order:advance("miss")
      insert(self.waiting, order)
    else
      order:advance("deliver")
      self.events:emit("delivered", order)
    end
  end
  return minutes
end

function Company:dispatch()
  self:load_vans()
  local shifts = {}
  for _, van in ipairs(self.vans) do
    if #van.orders > 0 then
      local start = self.random:between(360, 720)
      insert(shifts, { start = start, stop = start + self:drive(van) })
    end
  end
  self.ledger:post("wages", "bank", wages(shifts))
  self.open_minutes = self.open_minutes + duration(merge_shifts(shifts))
end

function Company:receive_supplies()
  while #self.supplies > 0 and self.supplies:first_priority() <= self.day do
    local _, supply = self.supplies:pop()
    supply.product:receive(supply.units, supply.cost)
    self.ledger:post("stock", "bank", supply.units * supply.cost)
  end
end

function Company:review_stock()
  local products = self.catalogue.products
  for i = self.day % 3 + 1, #products, 3 do
    local product = products[i]
    product.demand:add(product.sold_today)
    product.sold_today = 0
    product:reprice()
    local wanted = clamp(floor(product.demand:predict() * 2), 10, 40)
    if not product.on_order and product:in_stock() < wanted then
      product.on_order = true
      local cost = product.cost + self.random:between(-40, 40)
      self.supplies:push(self.day + self.random:between(1, 4), { product = product, units = wanted, cost = cost })
    end
  end
end

function Company:best_customers(count)
  local ranked, rows = {}, {}
  for i, customer in ipairs(self.customers) do ranked[i] = customer end
  table.sort(ranked, function(a, b)
    if a.spent ~= b.spent then return a.spent > b.spent end
    return a.number < b.number
  end)
  for i = 1, count do rows[i] = { ranked[i].name, tostring(ranked[i].orders), money(ranked[i].spent) } end
  return render_table(rows)
end

function Company:run_day()
  self.rules = load_rules()
  self:receive_supplies()
  for _ = 1, self.random:between(20, 36) do self:take_order() end
  if self.date.weekday == 0 then self.map:change_traffic(self.random) end
  if self.date.weekday ~= 6 then self:dispatch() end
  self:review_stock()
  self.ledger:close_day()
  if self.date.weekday == 4 then
    self.report_size = self.report_size + #concat(self.ledger:statement()) + #concat(self:best_customers(10))
  end
  self.date = self.date:next()
  self.day = self.day + 1
end

function Company:report()
  print(format("%s %d %d %d", tostring(self.date), self.order_count, #self.waiting, self.ledger.entries))
  print("totals " .. tostring(self.totals))
  print("waits " .. tostring(self.waits))
  print("weights " .. tostring(self.weights))
  local driven, circles = {}, {}
  for i, van in ipairs(self.vans) do driven[i] = van.driven end
  for _, customer in ipairs(self.customers) do circles[customer:circle().number] = true end
  print("driven " .. concat(driven, " "))
  print("circles " .. #sorted_keys(circles))
  print(concat({ self.catalogue.searches.hits, self.letter_lines, self.report_size, self.open_minutes }, " "))
  for _, reason in ipairs(sorted_keys(self.refusals)) do print(reason .. " " .. self.refusals[reason]) end
  for _, lines in ipairs({ self.ledger:statement(), self:best_customers(3), self.last_letter }) do
    print(concat(lines, "\n"))
  end
end

local company = Company.new()
for _ = 1, DAYS do company:run_day() end
company:report()
