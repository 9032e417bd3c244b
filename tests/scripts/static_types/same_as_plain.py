# flags: --static-types
def fib(n: int) -> int:
    if n < 2:
        return n
    return fib(n - 1) + fib(n - 2)


def ints(a: int, b: int):
    return a + b, a - b, a * b, a // b, a % b, a / b, a + 127, a - 128, a + 128, 5 - a, -a, ~a, a & b, a >> 1, a << 3


def floats(x: float, y: float, n: int):
    return x + y, x - y, x * y, x / y, x // y, x * n, n - x * 2.0, -x + 1


def order(a: int, b: int):
    held = [1 if a == b else 0, 1 if a != b else 0, 1 if a < b else 0, 1 if a <= b else 0, 1 if a > b else 0]
    held += [1 if a >= b else 0, 0 if not a < b else 1, 0 if not a <= b else 1, 0 if not a == b else 1]
    held += [1 if a == 3 else 0, 1 if a != 3 else 0, 1 if a < -7 else 0, 1 if a <= -7 else 0, 1 if a > 3 else 0]
    held += [1 if a >= 3 else 0, 0 if not a > 3 else 1, 0 if not a >= 3 else 1, 1 if 3 < a else 0, 1 if a < 70000 else 0]
    return "".join(map(str, held))


def collatz(n: int) -> int:
    steps: int = 0
    while n != 1:
        n = n // 2 if n % 2 == 0 else 3 * n + 1
        steps += 1
    return steps


def series(count: int) -> float:
    total: float = 0.0
    i: int
    for i in range(1, count):
        total += 1.0 / (i * i)
    return total


def pairs(limit: int):
    a: int = 0
    b: int = 1
    while a < limit:
        yield a, [a + k for k in range(2)], (lambda: b + 1)()
        a, b = b, a + b


def copied_in_try(a: int, b: int):
    try:
        a = b
        b = 1 // a
    except ZeroDivisionError:
        return a + b


print(copied_in_try(1, 0))
print(fib(15), collatz(27), series(2000), list(pairs(9)))
for a in (-7, 0, 3, 100000):
    for b in (-2, 3, 7):
        print(ints(a, b), order(a, b), floats(a + 0.5, b / 4, a))
print(floats(float("inf"), float("inf"), 0))
