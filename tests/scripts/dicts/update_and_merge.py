table = {"a": 1}
table.update({"b": 2}, c=3)
table.update([("a", 0)])
table.update(table)
print(table | {"b": 9, "d": 4}, table)
table |= [("e", 5)]
print(table)
try:
    table | [("f", 6)]
except Exception as e:
    print(type(e).__name__, e)
