-- Sorting objects by an integer, a string and a pair of fields.
local PLAYERS = 20000
local ROUNDS = 4

local function fingerprint(players)
  local total = 0
  for _, player in ipairs(players) do total = (total * 31 + player.number) % 1000003 end
  return total
end

local seed = 3
for _ = 1, ROUNDS do
  local players = {}
  for number = 0, PLAYERS - 1 do
    seed = seed * 48271 % 2147483647
    local name = "p" .. seed % 977 .. "x" .. number
    players[number + 1] = { number = number, name = name, score = seed, age = 18 + seed % 50 }
  end
  table.sort(players, function(a, b) return a.score < b.score end)
  local by_score = fingerprint(players)
  table.sort(players, function(a, b) return a.name < b.name end)
  local by_name = fingerprint(players)
  table.sort(players, function(a, b)
    if a.age ~= b.age then return a.age < b.age end
    return a.score > b.score
  end)
  print(by_score .. " " .. by_name .. " " .. fingerprint(players))
end
