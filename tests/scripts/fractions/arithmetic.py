import math
from fractions import Fraction


def show(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


a, b = Fraction(3, -4), Fraction("2.5")
for x, y in ((a, b), (b, 2), (2, a), (b, 0.5), (0.5, b)):
    print([x + y, x - y, x * y, x / y, x // y, x % y, divmod(x, y), x < y, x == y])
print(a**-3, b**2, 4 ** Fraction(1, 2), 2 ** Fraction(-2), -a, abs(a), float(a), int(a), math.floor(a), math.ceil(a))
print(round(b), round(Fraction(7, 2)), round(Fraction(2, 3), 2), hash(a) == hash(-0.75), Fraction(1, 10) == 0.1)
print(Fraction(math.pi).limit_denominator(1000), Fraction(" -3/9 "), Fraction("1e-3"), Fraction(a, b), Fraction(True))
print(sum(Fraction(1, n) for n in range(1, 60)))
show(lambda: Fraction(1, 0))
show(lambda: a / 0)
show(lambda: Fraction("1/-2"))
show(lambda: Fraction("nan"))
show(lambda: Fraction(1.5, 2))
show(lambda: Fraction(None))
show(lambda: a + "1")
