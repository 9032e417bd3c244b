from enum import Flag, IntFlag, auto

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

class Perm(Flag):
    R = auto()
    W = auto()
    X = auto()
    RW = R | W

class Bits(IntFlag):
    A = 1
    B = 2

print(list(Perm), Perm, repr(Perm.R | Perm.X), Perm.R | Perm.W, repr(~Perm.R), repr(Perm(0)), Perm(0), bool(Perm.R & Perm.W))
print(Perm.R in Perm.RW, list(Perm(7)), len(Perm.RW), (Perm.R | Perm.X) is Perm(5), repr(Perm.RW ^ Perm.R), Perm(-1))
print(repr(Bits.A | 2), Bits.A | Bits.B, repr(Bits(8)), repr(Bits(9)), repr(4 | Bits.A), Bits.A + 1, repr(~Bits.A))
attempt(lambda: Perm(8))
attempt(lambda: Perm.R | 1)
