items = [0, 1, 2, 3, 4]
bounds = (None, -9, -5, -2, 0, 2, 5, 9)
for start in bounds:
    print(start, [items[start:stop] for stop in bounds])
