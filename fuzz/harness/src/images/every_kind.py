# Every kind of value passes through every register of `mix`, which survives any error. Its moves are room for edits.
import math


class Point:
    def __init__(self):
        self.x = 1

    def get(self):
        return self.x


def numbers():
    yield 1
    yield 2


def mix(a, b, c, d, e, f):
    for i in range(3):
        try:
            a, b, c = b, c, a
            e = d.x
        except Exception:
            pass
        try:
            d, e, f = e, f, d
            a(b, c)
        except Exception:
            pass
        try:
            a, f = f, a
            for c in b:
                d, e = e, d
        except Exception:
            pass
        try:
            b, e = e, b
            a.get(f, x=c)
        except Exception as error:
            f = error
    return a, b, c, d, e, f


VALUES = [1, [1, 2], 2.5, Point(), (3, 4), "ab", {"x": 1}, numbers(), 2**70, None, {1}, Point, "a longer é", range(3)]
VALUES += [len, iter([1, 2]), lambda *a: mix, b"ab", bytearray(2), math, True, KeyError(1), {1: 2}.items(), Point().get]
for start in range(len(VALUES)):
    for _ in range(2):
        try:
            repr(mix(*(VALUES * 2)[start : start + 6]))
        except Exception:
            pass
