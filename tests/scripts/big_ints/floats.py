# flags: --max-int-bits 4096
import math


def show(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


big = 2**200
print(float(big), int(1e60), int(-1.5e300) % 1000, big + 0.5, 1.0 / big, big**-1, round(1e50), math.floor(-1e40))
print(big == 2.0**200, big + 1 > 2.0**200, big - 1 < 2.0**200, -big < -0.0, big**9 < math.inf, big == math.nan)
print(hash(big) == hash(2.0**200), hash(-(3**200)), {big: "found"}[2.0**200], sorted([big, -big, 1e70, 0]))
print(float(big + 2**147), float(big + 2**147 + 1), 10**400 / 10**399, 1 / 10**400, (1e-50).as_integer_ratio())
print(math.log2(big**9), round(math.log(10**400), 9), math.sqrt(big), math.isqrt(10**99), math.factorial(40))
show(lambda: float(2**1024))
show(lambda: 2**1024 * 1.0)
show(lambda: 10**400 / 3)
show(lambda: math.log(-big))
show(lambda: big & 1.0)
