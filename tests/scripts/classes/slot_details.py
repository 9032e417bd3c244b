def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

class Base:
    __slots__ = ("x", "__secret")
    def keep(self):
        self.__secret = 1
        return self.__secret

class Both(Base):
    __slots__ = ("y", "__dict__")

class Shadow:
    z = "class"
class Slotted(Shadow):
    __slots__ = "z"

b = Both()
b.x = b.y = b.other = 1
print(b.keep(), vars(b), Base.x, Base.x.__get__(b), hasattr(Slotted(), "z"))
Base.x.__set__(b, 5)
print(b.x, super(Both, b).x)
del b.x
attempt(lambda: b.x)
attempt(lambda: type("C", (), {"__slots__": ("a",), "a": 1}))
attempt(lambda: type("C", (), {"__slots__": (1,)}))
attempt(lambda: type("C", (int,), {"__slots__": ("a",)}))
attempt(lambda: type("C", (Base, Slotted), {}))
attempt(lambda: type("C", (KeyError, dict), {}))
attempt(lambda: setattr(Base(), "__class__", Shadow))
