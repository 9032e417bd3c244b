# Each of these has a short way for plain arguments. The last values of each loop take the long one.
from collections import defaultdict, deque


class Key:
    def __hash__(self):
        return 1

    def __eq__(self, other):
        return isinstance(other, Key)

    def __repr__(self):
        return "Key"


def show(work, plain, *others):
    for _ in range(60):
        result = work(plain)
    print(result)
    for other in others:
        try:
            print(work(other))
        except Exception as error:
            print(type(error).__name__)


def supplied(factory):
    table = defaultdict(factory)
    return [table[key] for key in (1, "a", 1, Key())], len(table)


def ordered(other):
    return {1, 2} <= other, {1, 2} < other, {1, 2} >= other, frozenset({1, 2}) > other


def ring(items):
    queue = deque(items, 4)
    queue.extend(items)
    return list(queue), [*queue, 0], tuple(deque(items))


show(supplied, int, list, set, dict, float, str, lambda: 5, None)
show(ordered, {1, 2}, {1}, {1, 2, 3}, {3}, set(), {Key(), 1, 2}, {1: 0, 2: 0}.keys(), [1])
show(ring, [1, 2, 3], (4,), [], "abcde", range(9), 5)
show(lambda text: ("".join(reversed(text))[:9], type(reversed(text)).__name__), "abc", "", "é✓x", "xyz" * 100, ["a", "b"])
show(lambda n: ("ab".ljust(n), "é".rjust(n, "."), "ab".center(n, "é"), "-7".zfill(n), b"7".zfill(n)), 5, 0, -3, True, 2.0)
show(lambda value: "%s|%d|%3s|{}|{!r}".format(value, value) % (value, value, value), 5, -5, 10**7, 2**70, True, 1.5, "s")
show(lambda n: ([n] * n, "-" * n, "é" * n, (n,) * n), 3, 0, -1, 24, True)
show(lambda n: ([1, 2, 3, 4][n:], [1, 2, 3, 4][:n], [1, 2, 3, 4][n:2], (1, 2, 3, 4)[n:] + (0,)), 1, -1, -9, 9, 3, None, 2**70)
show(lambda source: (sum(source()), list(source()), max(source())), lambda: (n for n in range(3)), lambda: map(abs, [-1]))
