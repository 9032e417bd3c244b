def find(grid, wanted):
    for r, row in enumerate(grid):
        c = 0
        while c < len(row):
            if row[c] == wanted:
                return r, c
            c += 1

print(find([[1, 2], [3, 4]], 4), find([[1]], 2))
