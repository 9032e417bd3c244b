# keelback-only: CPython ignores annotations
# flags: --static-types

def attempt(function, *args):
    try:
        print(repr(function(*args)))
    except Exception as error:
        print(type(error).__name__, error)


class Small(int):
    pass


def same_int(n: int):
    return n


def same_float(x: "float"):
    return x


def same_bool(flag: bool):
    return flag


for value in (3, True, Small(4), 2.5, "3", None, 2**47 - 1, 2**47, -(2**47), -(2**47) - 1):
    for function in (same_int, same_float, same_bool):
        attempt(function, value)


def result(value) -> int:
    if value != "nothing":
        return value


attempt(result, 1.5)
attempt(result, "nothing")


def widened(n: int) -> float:
    try:
        return n
    finally:
        print(n)


attempt(widened, 2)


def keeps_its_value(value):
    n: int = 1
    try:
        n = value
    except TypeError as error:
        print(error)
    try:
        n /= 2
    except TypeError as error:
        print(error)
    return n + 1


attempt(keeps_its_value, "a")


def targets(items):
    a: int
    b: float
    for a, b in items:
        print(a, b)
    del a
    return a + 1


attempt(targets, [(True, 2), (3, 4.5)])
attempt(targets, [(1, [])])


def captured(total: float):
    def add(value):
        nonlocal total
        total += value
        return total

    return add


attempt(captured(1), 2)
attempt(lambda total: captured(total)(2), "1")


def others(*rest: int, text: str = 5, **named: float):
    return rest, text, named


attempt(others, "a")


def numbers(n: int) -> int:
    yield n


attempt(list, numbers(1))
attempt(list, numbers("1"))


def one() -> int:
    return 1


def two():
    return one() + 1


for _ in range(100):
    two()
globals()["one"] = lambda: "1"
attempt(two)
