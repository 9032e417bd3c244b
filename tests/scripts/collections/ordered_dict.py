from collections import OrderedDict
table = OrderedDict([("a", 1), ("b", 2)], c=3)
table.move_to_end("a")
table.move_to_end("c", last=False)
print(table, table.keys(), table.values(), table.items(), list(reversed(table)), OrderedDict())
print(table.popitem(last=False), table.popitem(), table.setdefault("z", 0), table | {"y": 1}, OrderedDict.fromkeys("a"))
print(OrderedDict(a=1, b=2) == OrderedDict(b=2, a=1), OrderedDict(a=1, b=2) == dict(b=2, a=1))
try:
    table.move_to_end("q")
except Exception as e:
    print(type(e).__name__, e)
try:
    OrderedDict().popitem()
except Exception as e:
    print(type(e).__name__, e)

class Recent(OrderedDict):
    def __setitem__(self, key, value):
        super().__setitem__(key, value)
        self.move_to_end(key)

print(Recent([(1, 1), (2, 2), (1, 3)]))
