-- A grid of arrays that wraps at its edges: the game of life.
local SIZE = 96
local GENERATIONS = 150

local function neighbours(grid, row, col)
  local count = -grid[row][col]
  for dr = -1, 1 do
    local line = grid[(row + dr) % SIZE]
    for dc = -1, 1 do count = count + line[(col + dc) % SIZE] end
  end
  return count
end

local function evolve(grid)
  local fresh = {}
  for row = 0, SIZE - 1 do
    local line = {}
    for col = 0, SIZE - 1 do
      local count = neighbours(grid, row, col)
      line[col] = (count == 3 or (count == 2 and grid[row][col] == 1)) and 1 or 0
    end
    fresh[row] = line
  end
  return fresh
end

local grid = {}
for r = 0, SIZE - 1 do
  grid[r] = {}
  for c = 0, SIZE - 1 do grid[r][c] = (r * r * 7 + c * c * c + r * c) % 101 < 35 and 1 or 0 end
end
for generation = 1, GENERATIONS do
  grid = evolve(grid)
  if generation % 25 == 0 then
    local alive = 0
    for r = 0, SIZE - 1 do
      for c = 0, SIZE - 1 do alive = alive + grid[r][c] end
    end
    print(generation .. " " .. alive)
  end
end
