# Each use of a special method, with each kind of value as its result.
import math


def liar(kind):
    return type("Liar", (), {"__class__": property(lambda self: kind)})()


def subclassed(value):
    return type("Sub", (type(value),), {})(value)


def outcome(action, *args):
    try:
        action(*args)
    except BaseException as error:
        return type(error).__name__.removesuffix("Error")
    return "ok"


VALUES = [None, NotImplemented, True, -1, 1.5, "a", b"a", (), [1], {"a": 1}, int, KeyError(1), object()]
VALUES += [subclassed(value) for value in (1, 1.5, "a", b"a", (1, 2))]
VALUES += [liar(kind) for kind in (int, float, str, bytes, tuple, KeyError, type)]


def drive(step):
    try:
        step.send(None)
    except StopIteration:
        pass


def delegate(x):
    yield from x


async def wait(x):
    await x


async def stream(x):
    async for _ in x:
        break


def derive(x):
    class Derived(x):
        pass


USES = {
    "__index__": [
        lambda x: [1, 2][x],
        lambda x: [1, 2][x:],
        lambda x: "ab"[x],
        lambda x: range(x),
        lambda x: hex(x),
        lambda x: chr(x),
        lambda x: "a" * x,
        lambda x: bytes(x),
        lambda x: bytearray([x]),
        lambda x: int(x),
        lambda x: float(x),
        lambda x: "%d" % x,
        lambda x: "%c" % x,
        lambda x: math.gcd(x, 2),
        lambda x: round(1.5, x),
        lambda x: [1, 2].pop(x),
        lambda x: "a".center(x),
        lambda x: enumerate("a", x),
        lambda x: slice(x).indices(3),
    ],
    "__int__": [
        lambda x: int(x),
        lambda x: "%d" % x,
    ],
    "__float__": [
        lambda x: float(x),
        lambda x: math.sin(x),
        lambda x: "%f" % x,
        lambda x: math.fsum([x]),
    ],
    "__len__": [
        lambda x: len(x),
        lambda x: bool(x),
        lambda x: 1 if x else 2,
    ],
    "__bool__": [
        lambda x: not x,
        lambda x: 1 if x else 2,
        lambda x: any([x]),
        lambda x: list(filter(None, [x])),
    ],
    "__hash__": [
        lambda x: hash(x),
        lambda x: {x},
        lambda x: {x: 1}[x],
        lambda x: hash((x,)),
    ],
    "__str__": [
        lambda x: str(x),
        lambda x: f"{x}",
        lambda x: f"{x!s:>3}",
        lambda x: "%s" % x,
        lambda x: "{}".format(x),
        lambda x: str(ValueError(x)),
    ],
    "__repr__": [
        lambda x: repr(x),
        lambda x: ascii(x),
        lambda x: f"{x!r}a",
        lambda x: "%r" % x,
        lambda x: repr([x]),
        lambda x: repr({x: x}),
    ],
    "__format__": [
        lambda x: format(x),
        lambda x: f"a{x:3}b",
        lambda x: "{}".format(x),
    ],
    "__bytes__": [
        lambda x: bytes(x),
        lambda x: b"%s" % x,
        lambda x: int.from_bytes(x, "big"),
    ],
    "__iter__": [
        lambda x: iter(x),
        lambda x: [*x],
        lambda x: [y for y in x],
        lambda x: 1 in x,
        lambda x: sum(x),
        lambda x: zip(x),
        lambda x: dict(x),
        lambda x: "".join(x),
        lambda x: list(delegate(x)),
    ],
    "__dir__": [
        lambda x: dir(x),
    ],
    "__eq__": [
        lambda x: [x] == [1],
        lambda x: [x].count(1),
    ],
    "__lt__": [
        lambda x: sorted([x, x]),
        lambda x: (x,) < (1,),
    ],
    "__getitem__": [
        lambda x: "a".translate(x),
        lambda x: "{a}".format_map(x),
    ],
    "__await__": [
        lambda x: drive(wait(x)),
    ],
    "__aiter__": [
        lambda x: drive(stream(x)),
    ],
    "__mro_entries__": [
        lambda x: derive(x),
    ],
}
for name, uses in USES.items():
    subjects = [type("Odd", (), {name: lambda *args, value=value: value})() for value in VALUES]
    for use in uses:
        print(name, *[outcome(use, subject) for subject in subjects])
