from enum import Enum, IntEnum, StrEnum, auto

class Level(IntEnum):
    LOW = 1
    HIGH = 2

class Mode(StrEnum):
    FAST = auto()

class Old(str, Enum):
    A = "a"

class Planet(Enum):
    EARTH = (5.9, 6.3)
    def __init__(self, mass, radius):
        self.mass = mass

class Coded(bytes, Enum):
    def __new__(cls, value, label):
        made = bytes.__new__(cls, [value])
        made._value_, made.label = value, label
        return made
    X = (1, "ex")

class Loose(Enum):
    name = [1]
    B = "b"
    @classmethod
    def _missing_(cls, value):
        return cls.B if value == "B" else None

print(Level.LOW, repr(Level.LOW), f"{Level.HIGH:03}", Level.LOW + 1, Level.LOW < Level.HIGH, "abc"[Level.LOW], {1: "x"}[Level.LOW])
print(Mode.FAST, repr(Mode.FAST), Mode("fast").upper(), Old.A, f"{Old.A}", Old.A == "a", repr(Old.A), "-".join([Old.A, Mode.FAST]))
print(Planet.EARTH.mass, repr(Planet((5.9, 6.3))), Coded(1).label, Coded.X.value, Loose("B"), Loose([1]).name, sorted(Level, reverse=True))
