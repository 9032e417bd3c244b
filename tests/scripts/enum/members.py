from enum import Enum, auto, unique

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

class Color(Enum):
    RED = 1
    GREEN = auto()
    CRIMSON = 1
    def describe(self): return f"{self.name}={self.value}"
    @classmethod
    def first(cls): return cls(1)

print(Color.RED, repr(Color.GREEN), f"{Color.RED:>12}", Color, list(Color), len(Color), list(reversed(Color)))
print(Color(1) is Color["CRIMSON"] is Color(Color.RED), Color.first().describe(), Color.RED in Color, Color.__members__)
print(Color.RED == 1, {Color.RED: 1}[Color.CRIMSON], bool(Color.RED), type(Color.RED), isinstance(Color.RED, Enum))
match Color.GREEN:
    case Color.RED: print("red")
    case Color.GREEN: print("green")
attempt(lambda: Color(9))
attempt(lambda: Color["x"])
attempt(lambda: Color.RED < Color.GREEN)
attempt(lambda: setattr(Color, "RED", 2))
attempt(lambda: setattr(Color.RED, "value", 2))
attempt(lambda: unique(Color))
def extend():
    class More(Color): BLUE = 3
def repeat():
    class Twice(Enum):
        A = 1
        A = 2
attempt(extend)
attempt(repeat)
print(list(Enum("Pet", "cat, dog")), list(Enum("Size", {"S": "s"})), list(Enum("N", ["a"], start=5)))
