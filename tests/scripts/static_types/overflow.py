# keelback-only: CPython ignores annotations
# flags: --static-types

def attempt(function, *args):
    try:
        print(repr(function(*args)))
    except Exception as error:
        print(type(error).__name__, error)


LARGEST = 2**47 - 1


def grow(n: int, factor: int):
    try:
        while True:
            n *= factor
    except OverflowError as error:
        return n, str(error)


def count(n: int, step: int):
    try:
        while True:
            n = n + step
            n += 1
    except OverflowError:
        return n


def shift(n: int, by: int):
    return n << by


def negate(n: int):
    return -n


def divide(a: int, b: int):
    return a // b


def modulo(a: int, b: int):
    return a % b


def ratio(a: float, b: float):
    return a / b


def with_untyped(n: int, other):
    return n * other, n**3, n * 2**60


attempt(grow, 1, 3)
attempt(grow, -1, 2)
attempt(grow, LARGEST, LARGEST)
attempt(count, LARGEST - 3000, 0)
attempt(count, -LARGEST + 3000, -2)
attempt(shift, 1, 46)
attempt(shift, 1, 47)
attempt(negate, -LARGEST)
attempt(negate, -LARGEST - 1)
attempt(divide, -LARGEST - 1, -1)
attempt(divide, 1, 0)
attempt(modulo, 1, 0)
attempt(ratio, 1, 0)
attempt(with_untyped, 2**40, 2**40)
