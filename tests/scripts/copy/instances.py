from copy import copy, deepcopy

class Node:
    def __init__(self, items):
        self.items = items
        self.me = self

class Slotted:
    __slots__ = ("items",)

class Named(list):
    pass

class Custom:
    def __copy__(self): return "shallow"
    def __deepcopy__(self, memo): return "deep"

class Stateful:
    def __getstate__(self): return [1]
    def __setstate__(self, state): self.state = state

class Reduced:
    def __reduce__(self): return list, ("ab",)

for value in Node([1]), Slotted(), Named("xy"):
    value.items = [1]
    print(copy(value).items is value.items, deepcopy(value).items is value.items, deepcopy(value).items)
twin = deepcopy(Node([]))
print(twin.me is twin, copy(value), copy(Custom()), deepcopy([Custom()]), copy(Stateful()).state, deepcopy(Reduced()))
