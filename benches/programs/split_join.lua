-- Patterns, concat and format: write a log, parse it and reformat it.
local ROUNDS = 200
local PAGES = { "home", "search", "cart", "help", "account" }

local function write_log(seed)
  local lines = {}
  for i = 1, 1000 do
    seed = seed * 48271 % 2147483647
    lines[i] = string.format("%02d:%02d,user%d,/%s/%d,%d",
      seed % 24, seed % 59, seed % 313, PAGES[seed % 5 + 1], seed % 97, seed % 4999)
  end
  return table.concat(lines, "\n")
end

local function reformat(log)
  local rows, sent = {}, 0
  for line in log:gmatch("[^\n]+") do
    local time, user, path, size = line:match("([^,]*),([^,]*),([^,]*),([^,]*)")
    sent = sent + tonumber(size)
    if path:sub(1, 5) ~= "/help" then
      rows[#rows + 1] = table.concat({ time, user:upper(), (path:gsub("/", ".")), size .. " bytes" }, " | ")
    end
  end
  return table.concat(rows, "\n"), sent
end

local length, total, report, sent = 0, 0, nil, nil
for seed = 1, ROUNDS do
  report, sent = reformat(write_log(seed))
  length, total = length + #report, total + sent
end
print(length .. " " .. total)
print(report:match("[^\n]+"))
