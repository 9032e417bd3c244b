grid = {(0, 1): "a", ((1, 2), "x"): "b"}
grid[2, 3] = "c"
print(grid[0.0, True], grid[(1, 2), "x"], (3, 2) in grid, hash((1, 2)) == hash((1.0, 2)))
try:
    grid[1, []]
except Exception as e:
    print(type(e).__name__, e)
try:
    grid[9, 9]
except Exception as e:
    print(type(e).__name__, e)
