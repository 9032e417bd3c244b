# keelback-only: CPython 3.11 crashes on some of these.
# A container may be changed by the very method that an operation on it calls. Only an ordinary error may come of it.
from collections import OrderedDict, deque


class Meddler:
    change, patience, answer = None, 0, True

    def meddle(self, result):
        Meddler.patience -= 1
        if Meddler.patience == 0:
            Meddler.change()
        return result

    def __eq__(self, other):
        return self.meddle(Meddler.answer)

    __lt__ = __eq__

    def __hash__(self):
        return self.meddle(1)

    def __index__(self):
        return self.meddle(2)

    def __repr__(self):
        return self.meddle("meddler")


M = Meddler
ANY = [lambda c, other: M() in c, lambda c, other: c == other, lambda c, other: repr(c), lambda c, other: set(c)]
ITEMS = [lambda c, other: c[M()], lambda c, other: c.__setitem__(M(), 1), lambda c, other: c.__delitem__(M())]
SEQUENCE = [lambda c, other: c.remove(M()), lambda c, other: c.insert(M(), 1), lambda c, other: c.index(1, M())]
SLICES = [lambda c, other: c[M() :], lambda c, other: c.__setitem__(slice(M()), other), lambda c, other: c.pop(M())]
TABLE = [lambda c, other: c.update(other), lambda c, other: other | c]
MAPPING = [lambda c, other: c.pop(M()), lambda c, other: c.setdefault(M()), lambda c, other: c.items() ^ other.items()]
KINDS = [
    (lambda: [M(), M(), M()], ANY + ITEMS + SEQUENCE + SLICES + [lambda c, other: c.sort()]),
    (lambda: deque([M(), M(), M()]), ANY + ITEMS + SEQUENCE),
    (lambda: bytearray(3), ITEMS + SEQUENCE + SLICES),
    (lambda: {M(), 1, 2}, ANY + TABLE + [lambda c, other: c.remove(M()), lambda c, other: c.__ixor__(other)]),
    (lambda: {M(): M(), 1: M()}, ANY + ITEMS + TABLE + MAPPING),
    (lambda: OrderedDict({M(): M(), 1: M()}), ANY + ITEMS + TABLE + MAPPING + [lambda c, other: c.move_to_end(M())]),
]
for make, uses in KINDS:
    for use in uses:
        for patience in 1, 2, 3:
            for Meddler.answer in True, False:
                Meddler.patience = 0
                container, other = make(), make()
                Meddler.change, Meddler.patience = container.clear, patience
                try:
                    use(container, other)
                except (LookupError, ValueError, RuntimeError):
                    pass
                Meddler.patience = 0
                assert len(list(container)) == len(container)
    print(type(container).__name__)
