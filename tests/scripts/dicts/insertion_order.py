table = {"c": 1, "a": 2, "b": 3}
table["c"] = 4
del table["a"]
table["a"] = 5
print(table, list(table), list(reversed(table)))
