items = tuple(range(6))
for step in (2, 7, -1, -2, -7):
    for start in (None, -9, 1, 4, 9):
        print(step, start, [items[start:stop:step] for stop in (None, -9, 0, 3, 9)])
