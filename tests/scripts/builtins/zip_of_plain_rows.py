rows = [[1, 2], (3, 4, 5), [6, 7], [8, 9, 0]]
columns = zip(*rows)
print(next(columns))
rows[0].append("late")
rows[2].append("too")
print(list(columns), list(columns), list(zip(*rows, [])), list(zip(*rows, "xy")), list(zip([1])), list(zip()))

pairs = zip(["a", "b", "a"], [1, 2, 3, 4])
next(pairs)
print(dict(pairs), list(pairs), dict(zip([1, (2,)], [3, 4]), c=5))
pairs = zip([1, [], 3], [4, 5, 6])
table = {}
try:
    table.update(pairs)
except TypeError as error:
    print(error, table, list(pairs))
