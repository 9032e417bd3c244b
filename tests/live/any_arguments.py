# Calls `function` with odd arguments, as many as the host says.
import collections, re


class Plain:
    pass


def samples():
    plain = Plain()
    plain.field = 1
    return [
        *(0, 1, 2, 3, -1, 7, 64, 255, 2**31, -(2**47), 2**63, -(2**100), 1.5, float("nan"), None, True),
        *("", "a", "é€ and more text", b"", b"\xff\0bytes", bytearray(b"abc"), range(5), slice(1, None)),
        *([], [3, 1, 2], [0] * 9, [2**31, -1, 5, 1], [[], None], (), (1, 2), (5, 0, 1, 2, 3, 9, 0, 1), ("a", "b"), {}, {1: 2}, {1}),
        *(plain, Plain, int, object, ValueError("x"), samples, iter([1]), (n for n in [1]), {1: 2}.items(), re, collections.deque([1])),
    ]


count, seed = ask(), 1
for call in range(calls):
    if call % 10 == 0:
        pool = samples()
    arguments = []
    for _ in range(count):
        seed = (seed * 1103515245 + 12345) % 2**31
        # Small ints are the likeliest to get past a first test.
        arguments.append(pool[(seed >> 8) % (len(pool) if seed & 0x3000_0000 else 5)])
    try:
        result = function(*arguments)
        pool[seed % len(pool)] = result if call % 3 == 0 else pool[seed % len(pool)]
    except BaseException:
        pass
