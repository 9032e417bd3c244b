from collections import defaultdict


class Cell:
    def __init__(self, number):
        self.number = number

    def __hash__(self):
        return self.number % 50

    def __eq__(self, other):
        return isinstance(other, Cell) and self.number == other.number

    def __repr__(self):
        return f"Cell({self.number})"


class Plain:
    pass


class Unhashable:
    __hash__ = None


class Wordy:
    def __hash__(self):
        return "five"


class Huge:
    def __hash__(self):
        return 2**70


def store(table, key):
    table[key] = len(table)


def load(table, key):
    return table[key]


def holds(table, key):
    return key in table, key not in table


table, members = {}, set()
for number in range(400):
    store(table, Cell(number % 130))
    members.add(Cell(number % 70))
    seen = load(table, Cell(number % 130)), holds(table, Cell(number)), holds(members, Cell(number % 90)), table.get(Cell(1))
print(seen, len(table), len(members))

cases = [(table, Cell(999)), (table, Plain()), (table, Unhashable()), (table, Wordy()), (table, Huge()), (table, 5), ({}, Wordy())]
cases += [(defaultdict(int), Cell(1)), (frozenset(members), Cell(1)), ([Cell(1)], Cell(1))]
for container, key in cases:
    for work in (holds, load, store, load):
        try:
            print(work(container, key), end=" ")
        except (KeyError, TypeError) as error:
            print(type(error).__name__, end=" ")
    print()
Cell.__hash__ = lambda self: 7
print(holds(table, Cell(7)), holds(table, Cell(8)))


def many_locals(table, a, b):
    total = 0.5
    for number in range(300):
        total += a * b
        table[Cell(number % 3)] = total
        if number == 200:
            Cell.__hash__ = lambda self: self.number
    return len(table), total


class Zero:
    def __hash__(self):
        return 0

    def __eq__(self, other):
        print("compared with", other)


print(many_locals({}, 2**40, 2**20), None in {Zero(): 1})
