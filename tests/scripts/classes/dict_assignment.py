def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

class Record(dict):
    def __init__(self, **fields):
        super().__init__(fields)
        self.__dict__ = self

class Borg:
    shared = {}
    def __init__(self): self.__dict__ = self.shared
    def hello(self): return "method"

r = Record(a=1)
r.b = 2
r["a made-up " + "name"] = 3
print(r, r.a, getattr(r, "a made-up " + "name"), type(vars(Borg())))
one, two = Borg(), Borg()
for step in range(3):
    print(two.hello())
    one.hello = lambda: "shadowed"
del two.hello
print(one.hello(), Borg.shared)
attempt(lambda: delattr(one, "hello"))
attempt(lambda: setattr(one, "__dict__", 1))
attempt(lambda: vars(1))
attempt(lambda: object().__dict__)
del one.__dict__
print(vars(one) is Borg.shared)
error = KeyError(1)
error.extra = 2
print(vars(error), error.args)
