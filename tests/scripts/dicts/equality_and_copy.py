table = {"a": [1], "b": 2}
print(table == {"b": 2.0, "a": [1]}, table != {"a": [1]}, table == {"a": [1], "c": 2})
copy = table.copy()
copy["a"].append(2)
del copy["b"]
print(table, copy)
