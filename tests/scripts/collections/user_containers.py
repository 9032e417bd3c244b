from collections import UserDict, UserList

class Upper(UserDict):
    def __setitem__(self, key, value):
        super().__setitem__(key.upper(), value)

table = Upper(a=1)
table.update({"b": 2})
table.setdefault("c", 3)
print(table, table.data, table.pop("A"), list(table.items()), table.copy() == table, table.get("z"), {**table})
try:
    table["z"]
except Exception as e:
    print(type(e).__name__, e)

class Stack(UserList):
    pass

stack = Stack([3, 1]) + [2]
stack.sort(reverse=True)
print(stack, type(stack[1:]).__name__, stack == [3, 2, 1], list(stack), stack.pop(), 3 in stack)
