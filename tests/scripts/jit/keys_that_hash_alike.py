from fractions import Fraction


class Nosy:
    def __hash__(self):
        return 1

    def __eq__(self, other):
        print("asked about", other)
        return False


def look(table, key):
    return key in table, table.get(key)


for padding in (0, 20):
    filler = dict.fromkeys(range(100, 100 + padding))
    for _ in range(60):
        look({1: "one", **filler}, 1)
    print(look({Nosy(): "nosy", 1: "one", **filler}, 1))
    print(look({Fraction(1): "fraction", **filler}, 1), look({1.0: "float", **filler}, 1), look({True: "bool", **filler}, 1))
    print(look({-1: "minus one", -2: "minus two", **filler}, -2), look({-1: "minus one", **filler}, -2))
