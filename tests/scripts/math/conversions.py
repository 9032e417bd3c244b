import math

class Real:
    def __float__(self):
        return 2.25


class Whole:
    def __index__(self):
        return 9

    def __ceil__(self):
        return "ceiling"


print(math.sqrt(Real()), math.sqrt(Whole()), math.floor(Real()), math.ceil(Whole()), math.hypot(Whole(), 12))
print(math.gcd(Whole(), 6), math.log(81, Whole()), math.copysign(Real(), -1), math.sqrt(True))
