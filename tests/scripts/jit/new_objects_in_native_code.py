# Objects that native code lays out itself, kept across collections, and rebuilt when a guess fails.
class Wide:
    def __init__(self, n):
        self.a, self.b, self.c, self.d, self.e, self.f, self.g = n, [n], n, (n, n, n, n), n, n, str(n)

    def total(self, more):
        return self.a + self.b[0] + more


def adder(n, m):
    return lambda x: x + n + m


def count(start, stop):
    while start < stop:
        yield start
        start += 1


def keywords(**named):
    return named


def kept():
    ring = [None] * 7
    for n in range(300):
        record = {"id": n, "a longer name": [n], 3: n, "x": n, "y": n}
        record["z"] = record["id"] + record[3]
        ring[n % 7] = [n], [n, n, n], Wide(n), adder(n, 1), count(n, n + 2), record, keywords(a=n, b=2), Wide(n).total
        ring[n % 7][0].append(n)
        ring[n % 7][1].extend([1, 2])
    for one, three, wide, add, numbers, record, named, total in ring[:2]:
        print(one, three, vars(wide), add(1), list(numbers), record, record["a longer name"], named, total(1))


def never_made(values):
    for value in values:
        add, total, part = adder(value, value), Wide(1).total, slice(value, None, -1)
        numbers, items, record = count(0, 2), {"k": value}.items(), {"p": value, "q": 2}
        places, letters = enumerate([value]), iter((value, 2))
        if value + value != 2:
            print(add(value), total(2), part, list(numbers), items, record, list(places), list(letters))


def sources(all):
    total = 0
    for source in all:
        total += sum(item for item in source)
        for place, item in enumerate(source):
            total += place * item
    return total


class Upper(dict):
    def items(self):
        return [(1, 100)]


def views(dicts, grow_at):
    total = 0
    for n, table in enumerate(dicts):
        for key, value in table.items():
            total += key * value
        for value in table.values():
            if n == grow_at:
                table[9] = 9
            total += value
    return total


kept()
never_made([1] * 200 + [1.5, "s"])
print(sources([range(4)] * 150 + [range(9, 0, -2), range(2**50, 2**50 + 2), [1, 2], (3, 4), {5: 1}, {6}, range(0)]))
print(sources([{1: 0, 2: 0}] * 150 + [{3}, frozenset([4]), b"ab"]))
print(views([{1: 2, 3: 4}] * 150 + [Upper({5: 6}), {}], None))
try:
    views([{1: 2} for _ in range(150)], 140)
except RuntimeError as error:
    print(error)
print([{"a": n, "a": 2, 1: 3, 1.0: 4, -1: 5, -2: 6} for n in range(150)][-1])
