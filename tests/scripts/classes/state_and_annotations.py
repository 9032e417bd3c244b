import copy

class Plain:
    pass

Plain.__annotations__["x"] = int
print(Plain.__annotations__, Plain().__getstate__())

class Slotted:
    __slots__ = ("a", "b")

slotted = Slotted()
slotted.a = 1
print(slotted.__getstate__(), copy.copy(slotted).a)

class Forgetful:
    def __init__(self):
        self.kept, self.cache = 1, 2

    def __getstate__(self):
        state = super().__getstate__().copy()
        del state["cache"]
        return state

print(vars(copy.copy(Forgetful())))

class Named:
    def __new__(cls, *, name):
        print("new", name)
        return super().__new__(cls)

    def __getnewargs_ex__(self):
        return (), {"name": "copy"}

copy.deepcopy(Named(name="original"))

class Loud(list):
    def append(self, item):
        print("append", item)
        super().append(item)

class Doubling(dict):
    def __setitem__(self, key, value):
        super().__setitem__(key, value * 2)

print(copy.deepcopy(Loud([1, 2])), copy.copy(Doubling(a=1)))
