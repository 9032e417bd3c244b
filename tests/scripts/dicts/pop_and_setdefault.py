table = {"a": 1, "b": 2, "c": 3}
print(table.pop("a"), table.pop("a", None), table.popitem(), table)
table.setdefault("list", []).append(1)
print(table.setdefault("b", 9), table.setdefault("new"), table)
try:
    table.pop("a")
except Exception as e:
    print(type(e).__name__, e)
table.clear()
try:
    table.popitem()
except Exception as e:
    print(type(e).__name__, e)
