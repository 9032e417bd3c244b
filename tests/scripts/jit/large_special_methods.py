# These methods are too long to be inlined.
class Big:
    def __init__(self, n):
        a = n + 1; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7
        a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7
        a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7
        a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7
        a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7
        a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7
        self.n, self.a = n, [a] * (1 + 1 // (5990 - n))
        self = None

    def __add__(self, other):
        a = self.n; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7
        a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7
        a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7
        a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7
        a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7
        a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7; a = a * 3 % 7
        return NotImplemented if self.n % 1000 == 999 else a

    __setitem__ = lambda self, key, value: self.__add__(key)

class Other:
    def __radd__(self, other):
        return -other.n

def run():
    total, other = 0, Other()
    for n in range(6000):
        made = Big(n)
        made[0] = n
        total += (made + other) + made.a[0] + -(n if n % 2 else n / 2)
        if n % 1000 == 999 or n == 5989:
            print(total)

try:
    run()
except ZeroDivisionError as error:
    print(error)
