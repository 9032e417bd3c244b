-- Encode a document, decode it and edit it, over and over.
-- Lua has no JSON library, so this twin carries a small codec where Python calls its own.
local ROUNDS = 100

local ESCAPES = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n" }
local UNESCAPES = { ['"'] = '"', ["\\"] = "\\", n = "\n" }

local function encode(value)
  local kind = type(value)
  if kind == "string" then return '"' .. value:gsub('["\\\n]', ESCAPES) .. '"' end
  if kind ~= "table" then return tostring(value) end
  local parts = {}
  if value[1] ~= nil then
    for i, item in ipairs(value) do parts[i] = encode(item) end
    return "[" .. table.concat(parts, ", ") .. "]"
  end
  for key, item in pairs(value) do parts[#parts + 1] = encode(key) .. ": " .. encode(item) end
  return "{" .. table.concat(parts, ", ") .. "}"
end

local function decode_string(text, at)
  local result = ""
  while true do
    local stop = text:find('["\\]', at)
    result = result .. text:sub(at, stop - 1)
    if text:sub(stop, stop) == '"' then return result, stop + 1 end
    result, at = result .. UNESCAPES[text:sub(stop + 1, stop + 1)], stop + 2
  end
end

-- Returns the value that starts at `at`, and the position after it.
local function decode(text, at)
  at = text:find("%S", at)
  local first = text:sub(at, at)
  if first == '"' then return decode_string(text, at + 1) end
  if first == "[" or first == "{" then
    local result = {}
    repeat
      local key = #result + 1
      if first == "{" then key, at = decode(text, at + 1) end
      result[key], at = decode(text, at + 1)
    until text:sub(at, at) ~= ","
    return result, at + 1
  end
  local word = text:match("^[%w.+-]+", at)
  return tonumber(word) or word == "true", at + #word
end

local function make_item(n)
  return {
    id = n,
    name = 'part "' .. n .. '"',
    active = n % 3 == 0,
    weight = n + 0.25,
    tags = { "t" .. n % 7, "t" .. n % 11 },
    stock = { shelf = n % 40, count = n * 7 % 100 },
  }
end

local items, length, stock = {}, 0, 0
for n = 0, 199 do items[n + 1] = make_item(n) end
for _ = 1, ROUNDS do
  local text = encode(items)
  length = length + #text
  items = decode(text, 1)
  for _, item in ipairs(items) do
    if item.active then item.stock.count = item.stock.count + #item.name end
    stock = stock + item.stock.count
  end
end
print(length .. " " .. stock)
