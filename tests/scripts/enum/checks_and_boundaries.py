import enum
from enum import CONFORM, CONTINUOUS, EJECT, KEEP, NAMED_FLAGS, STRICT, UNIQUE, Enum, Flag, IntFlag, auto, verify

def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)

for boundary in (STRICT, CONFORM, EJECT, KEEP):
    class Bits(Flag, boundary=boundary):
        A = 1
        B = 2

    attempt(lambda: repr(Bits(9)))

class Gapped(Flag):
    A = 1
    C = 4

class Wide(IntFlag):
    A = 1
    B = 2

print(repr(~Gapped.A), repr(Gapped(-3)), repr(~Wide(8)), repr(~Wide.A), repr(KEEP))

attempt(lambda: verify(UNIQUE)(Enum("Twice", {"A": 1, "B": 1})))
attempt(lambda: verify(CONTINUOUS)(Enum("Holes", {"A": 1, "B": 4})))
attempt(lambda: verify(CONTINUOUS)(Gapped))
attempt(lambda: verify(NAMED_FLAGS)(IntFlag("Masks", {"A": 1, "ALL": 7})))
attempt(lambda: verify(UNIQUE, CONTINUOUS, NAMED_FLAGS)(Wide))
attempt(lambda: Enum("Ordered", {"_order_": "B A", "A": 1, "B": 2}))
attempt(lambda: Enum("Reserved", {"_mine_": 1}))

class Described(Enum):
    @enum.property
    def size(self):
        return self.value * 10

class Field(Described):
    size = 1
    other = auto()

print(Field.size, Field.size.size, Field.other.size, hasattr(Described, "size"))
print([name for name in dir(Gapped) if name[0] != "_"])
attempt(lambda: delattr(Field.other, "name"))

@enum.global_enum
class Mode(IntFlag):
    READ = 1
    WRITE = 2

print(repr(READ), repr(READ | WRITE), WRITE, repr(Mode(0)))
