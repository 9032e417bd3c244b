# Each part of a class that the engine reads, with each kind of value.
import struct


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


def with_metaclass(name, value):
    def give(*args):
        return value

    class Made(metaclass=type("Meta", (type,), {name: classmethod(give) if name == "__prepare__" else give})):
        part = 1

    return Made


def having(name, value):
    return type("Made", (), {name: value})


def match(kind):
    match kind():
        case kind(_):
            pass


USES = [
    lambda value: with_metaclass("__new__", value),
    lambda value: with_metaclass("__prepare__", value),
    lambda value: with_metaclass("__init__", value),
    lambda value: isinstance(1, with_metaclass("__instancecheck__", value)),
    lambda value: having("__init__", lambda self: value)(),
    lambda value: having("__new__", lambda cls: value)(),
    lambda value: having("__slots__", value)(),
    lambda value: having("__slots__", (value,))(),
    lambda value: repr(having("__qualname__", value)),
    lambda value: isinstance(having("__class__", value)(), int),
    lambda value: match(having("__match_args__", value)),
    lambda value: match(having("__match_args__", (value,))),
    lambda value: setattr(having("part", 1)(), "__class__", value),
    lambda value: setattr(having("part", 1)(), "__dict__", value),
    lambda value: setattr(having("part", 1), "__name__", value),
    lambda value: type(value, (), {}),
    lambda value: type("Made", (value,), {}),
    lambda value: type("Made", (), value),
    lambda value: object.__new__(value),
    lambda value: struct.pack("i", value),
]
for use in USES:
    print(*[outcome(use, value) for value in VALUES])
