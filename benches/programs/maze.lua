-- Breadth-first search. Lua has no value tuples, so a key is the cell's number.
local SIZE = 150
local ROUNDS = 50
local MOVES = { { 0, 1 }, { 1, 0 }, { 0, -1 }, { -1, 0 } }

local function make_walls(seed)
  local walls = {}
  for y = 1, SIZE do
    local row = {}
    for x = 1, SIZE do
      seed = seed * 48271 % 2147483647
      row[x] = seed % 100 < 25
    end
    walls[y] = row
  end
  return walls
end

local function explore(walls, start)
  local steps = { [start[2] * SIZE + start[1]] = 0 }
  local frontier, depth = { start }, 0
  while #frontier > 0 do
    depth = depth + 1
    local reached = {}
    for _, cell in ipairs(frontier) do
      for _, move in ipairs(MOVES) do
        local nx, ny = cell[1] + move[1], cell[2] + move[2]
        if nx >= 1 and nx <= SIZE and ny >= 1 and ny <= SIZE and not walls[ny][nx] and not steps[ny * SIZE + nx] then
          steps[ny * SIZE + nx] = depth
          reached[#reached + 1] = { nx, ny }
        end
      end
    end
    frontier = reached
  end
  return steps
end

local cells, total = 0, 0
for seed = 1, ROUNDS do
  for _, depth in pairs(explore(make_walls(seed), { 76, 76 })) do
    cells, total = cells + 1, total + depth
  end
end
print(cells .. " " .. total)
