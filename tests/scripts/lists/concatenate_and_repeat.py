print([1] + [2], [1, 2] * 2, 2 * [0], [1] * 0, [1] * -1, [] * 2**40)
rows = [[]] * 2
rows[0].append(1)
print(rows)
try:
    [1] + (2,)
except Exception as e:
    print(type(e).__name__, e)
try:
    [1] * [2]
except Exception as e:
    print(type(e).__name__, e)
