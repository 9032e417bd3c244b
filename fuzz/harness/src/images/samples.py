# Small programs to edit, divided by the lines of dashes. Between them they have the opcodes, and a short run
# reaches all of each. One that starts with `# typed` is compiled with static types.
def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)
print(fib(6))
# ---
def loops(n):
    total, scale = 0, 0.5
    for i in range(n):
        j = i
        while j > 0:
            j -= 2
            if j % 3 == 0:
                continue
            total += i * j >> 1
            scale = scale * 1.5 - j
    return total + scale
for n in range(6):
    print(loops(n))
# ---
# typed
def ints(a: int, b: int, flag: bool) -> int:
    c: int = a + b * 3 - a // 5 % 7 + 1
    while a < 5 and b != 2 and a <= c and not b == a:
        a += 1
        if a > b or b >= c or a == 3 or b > 9 or b <= -1 or a >= 7 or a != b:
            c -= a
    if a == b and a >= c and a > b and a == 3 and a >= 7:
        c = 0
    return c if flag or a < b else a
for n in range(5):
    print(ints(n, 4 - n, n > 1))
# ---
# typed
def floats(x: float, n: int) -> float:
    y: float = 0.5
    for i in range(n):
        try:
            y = (y + x) * x - y / x
        except ZeroDivisionError:
            x = 1.5
    return y
for n in range(5):
    print(floats(n, n))
# ---
def operators(a, b):
    c = -a + +b - ~a * b // 3 % 5 ** b << 1 >> 1 & 255 | 2 ^ a
    c += a; c -= b; c *= 3; c //= 2; c %= 99; c **= 2; c <<= 1; c >>= 1; c &= 63; c |= 1; c ^= 4; c /= 2
    try:
        c @= a @ b
    except TypeError:
        pass
    return c / 2, a == b, a != b, a < b, a <= b, a > b, a >= b, a is b, a is not b, not a
for n in range(5):
    operators(n, 2)
# ---
def containers(n):
    items, pair, table = [n, 2, 3], (n, "ab"), {"k": n, 1: None}
    items[1:2] = [k for k in items if k in {n, 2}]
    first, second = pair
    table[second] = items[::2], items[1:]
    del table["k"], items[0]
    if table[1] is None and n not in table or first is not None:
        return {k for k in pair}, f"{first!r}{second:>4}{n}"
for n in range(5):
    print(containers(n))
# ---
count = 0
def variables(n):
    global count, gone
    count = gone = count + n
    del gone
    if n & 1:
        maybe = True
    try:
        del maybe
    except NameError:
        import math
        return math.floor(n / 2)
for n in range(6):
    print(variables(n))
# ---
def outer(count):
    total = 0
    def add(amount=1, *rest, **named):
        nonlocal total
        total += amount + count
        return total
    first, *rest = [add(*[1, 2], **{"k": 3}), add(amount=2), add()]
    return first + total
for n in range(4):
    print(outer(n))
# ---
class Base:
    def get(self, k=1):
        return self.x + k
class Derived(Base):
    def __init__(self, x):
        self.x = self.y = x
        del self.y
    def get(self, k=2):
        return super().get(k=k) - 1
for n in range(5):
    print(Derived(n).get())
# ---
def inner(count):
    try:
        for i in range(count):
            count += (yield i) or 0
    finally:
        count = None
def outer(count):
    yield from inner(count)
    yield 4 // (count & 1)
def drain(count):
    try:
        for value in outer(count):
            count += value
    except ZeroDivisionError as error:
        return error
for n in range(5):
    drain(n)
# ---
async def leaf(value):
    return value
async def task(value):
    match await leaf(value):
        case [first, *_] | int(first):
            return first
def work(n):
    try:
        task([n]).send(None)
    except StopIteration as stop:
        return stop.value
for n in range(4):
    print(work(n))
# ---
class Scope:
    def __enter__(self):
        return self
    def __exit__(self, kind, error, traceback):
        return kind is KeyError
def guarded(n):
    try:
        with Scope():
            if n & 1:
                raise KeyError(n)
            n = 1 // (n & 2)
    except ArithmeticError:
        n = -1
    finally:
        n += 1
    return n
for n in range(5):
    print(guarded(n))
# ---
# Every kind of value passes through the registers of `mix`, which survives any error. Its moves are room for edits.
def mix(a, b, c, d):
    try:
        a, b, c = b, c, a
        d = d.real
    except Exception:
        pass
    try:
        c, d = d, c
        a(b, c)
    except Exception as error:
        d = error
    return a, b, c, d
values = [1, [1, 2], 2.5, (3, 4), "ab", {"x": 1}, (k for k in "ab"), 2**70, None, {1}, int, "a longer é", range(3)]
values += [len, iter([1, 2]), lambda *a: mix, b"ab", bytearray(2), True, KeyError(1), {1: 2}.items(), [].append]
for start in range(0, 19):
    mix(values[start], values[start + 1], values[start + 2], values[start + 3])
# ---
def walk(a, b, c):
    try:
        a, c = c, a
        for c in b:
            a, b = b, a
        a.get(b, x=c)
    except Exception:
        pass
    return a
values = [[1, 2], 2.5, (3, 4), "ab", {"x": 1}, (k for k in "ab"), None, {1}, range(3), iter([1]), b"ab", 7, walk]
for start in range(11):
    walk(values[start], values[start + 1], values[start + 2])
