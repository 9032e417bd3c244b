# Not a script: handlers.rs puts each of the statements at the end, in turn, in the loop of `main`.
class Any:
    def __add__(self, other):
        return 1

    __sub__ = __mul__ = __truediv__ = __floordiv__ = __mod__ = __pow__ = __lshift__ = __rshift__ = __add__
    __and__ = __or__ = __xor__ = __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __matmul__ = __add__
    __radd__ = __getitem__ = __contains__ = __call__ = __getattr__ = __add__


class Base:
    shared = 1

    def method(self):
        return 1

    @property
    def computed(self):
        return 1

    def __enter__(self):
        pass

    def __exit__(self, kind, error, trace):
        pass


class Point(Base):
    def __init__(self):
        self.a = self.b = 1

    def method(self):
        return super().method()


class Wide(Base):
    def __init__(self):
        self.a = self.b = self.c = self.d = self.e = 1


def plain(a=1, *, b=2):
    return a


def one(a):
    return a


def endless():
    while True:
        yield 1


def relay():
    yield from endless()


def main(i, j, f, g, wide, any, text, items, pair, table, point, big, yes, no):
    global counter
    cell = counter = 0
    mixed, source, relayed = [point, big], endless(), relay()
    for n in range(ROUNDS):
        STATEMENT
    return lambda: cell


main(7, 2, 1.5, 2.0, 2**50, Any(), "some text", [1, 2], (1, 2), {1: 2, "a": 3}, Point(), Wide(), True, False)
print("done")
# Statements
x = i; x = 5; x = 2.5; x = "a long constant"; x = None; x = True; x = 10**20
x = counter; counter = i
x = cell; cell = i
x = -i; x = -f
x = +i; x = ~i; x = not i; x = -wide
x = any @ i; x = i + any
x = i is j; x = i is not None
if i is None: pass\nif i is not None: pass
if yes: pass\nif no: pass\nif not yes: pass\nif not no: pass
if items: pass\nif not items: pass\nif i: pass\nif not i: pass
if text: pass\nif point: pass\nif not table: pass
x = i if yes else j
x = text == "a"\nif text[0] == "s": pass\nif text[0] != "s": pass
x = text + "a"; x = f"{i}{text!r}{f:.1f}"
x = items[0]; items[1] = i; x = pair[1]; x = text[2]; x = items[-1]
x = table[1]; x = table["a"]; table[1] = i
x = items[:1]; items[:1] = x; table[5] = 1; del table[5]; x = any[0]
x = i in table; x = i not in table\nif i in table: pass\nif i not in table: pass\nif not 1 in table: pass
x = i in items; x = i in any
x = (i, j); x = (i, j, f); x, y = pair
x = [i]; x = {i}; x = {i: j}; x = [*items]; x = {**table}; x, *y = items
x = [k for k in items]; x = {k for k in pair}; x = {k: k for k in text[:1]}
x = point.a; point.a = i; x = big.e; big.e = i
x = point.shared; x = point.computed; x = Base.shared
x = mixed[n & 1].a; mixed[n & 1].a = i; mixed[n & 1].method()
x = point.method; x = any.missing; point.z = 1; del point.z
big.method(); point.method()
one(i)
plain(); plain(1, b=2); plain(*pair[:1]); any(1)
Point()
Wide()
len(items); len(text); abs(i); int(f); isinstance(i, int)
items.append(i); items.pop(); table.get(1)
x = type(i); x = point.method; x(); x = text[-1]; next(source); source.send(None)
x = lambda: i
for x in range(2): pass
for x in items: pass\nfor x in pair: pass
for x in table: pass\nfor x in enumerate(pair): pass
for x in source: break
for x in relayed: break\nnext(source)
k = 0\nwhile k < 2: k += 1
try: raise ValueError\nexcept KeyError: pass\nexcept ValueError as error: pass\nfinally: pass
try: items[5]\nexcept IndexError: pass
with point: pass
if yes: y = 1\nx = y; del y
import runtime
match pair:\n    case (1, x): pass
