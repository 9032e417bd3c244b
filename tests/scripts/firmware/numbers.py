# The scripts in this folder are closed, so a firmware runs them without the runtime's dynamic machinery.
import math

wide = 3**60
print(wide, -wide * 7, wide // -(5**20), wide % 1000003, wide >> 70, (1 << 100) | 5, ~wide & 0xFF)
print(-(1 << 63) * (1 << 64), (1 << 40) * -(1 << 50), 7 / 2, wide / 3, 2**-1, -7 // 2, -7 % 3)
print(7.5 // 2, -7.5 % 2, 2.0**0.5, wide < 1e30, wide == 3.0**60, True & False, True + True)
print(abs(-wide), abs(True), abs(-1.5), min(1, 0.5), max(2, True), int(-2.7), float(3), round(2.5), bool(0.0))
print(f"{wide} {1.5} {None} {True!r} {wide:x} {12:>5} {2 / 3:.3f} {'a':^3}", str(wide) + str(0.1))
print(math.sqrt(2), math.floor(-0.5), math.floor(wide), math.ceil(True), math.pow(2, 3), math.pi, math.isnan(math.nan))
print(math.log(wide) > 65, math.trunc(2.5), math.atan2(0, -1), math.copysign(1, -0.0))
for number in range(1 << 50, (1 << 50) + 2):
    print(number)
for attempt in range(4):
    try:
        print(1 // attempt if attempt < 1 else 1.0 / (attempt - 1) if attempt < 2 else math.sqrt(attempt - 3))
    except ZeroDivisionError:
        print("by zero")
    except ValueError:
        print("out of domain")
