# They hash alike.
for size in (0, 20):
    table = dict.fromkeys(range(size), 0)
    for key in (-1, -2, (-1, "longer name"), (-2, "longer name"), (-2.0, -1), (-1, -2), (-2, -1), -1.0):
        table[key] = table.get(key, 0) + 1
    print(list(table.items())[size:], (-1, -1) in table)
print({"a": 1, "b": 2, "a": 3}, {1: "x", True: "y", -1: 0, -2: 0}, min([3, 1, 2, 1.0]), max((1, 5, True)), max([2]))
