# Each place that takes an exception or a part of one, with each kind of value.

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


def started():
    running = (n for n in range(2))
    next(running)
    return running


def making(value):
    return type("Odd", (Exception,), {"__new__": lambda *args: value})


def throw(value):
    raise value


def throw_from(value, cause):
    raise value from cause


def catch(value):
    try:
        1 / 0
    except value:
        pass


def chain(name, value):
    error = KeyError()
    setattr(error, name, value)
    try:
        raise error
    except KeyError:
        error.add_note(repr(error))
        raise ValueError


def split(value):
    type("Group", (ExceptionGroup,), {"derive": lambda *args: value})("m", [KeyError(), OSError()]).split(KeyError)


USES = [
    throw,
    catch,
    split,
    lambda value: throw(making(value)),
    lambda value: throw_from(making(value), None),
    lambda value: throw_from(KeyError, value),
    lambda value: started().throw(value),
    lambda value: started().throw(making(value)),
    lambda value: started().throw(KeyError, value),
    lambda value: started().throw(KeyError, None, value),
    lambda value: ExceptionGroup("m", [value]),
    lambda value: KeyError().with_traceback(value),
]
for name in "__cause__", "__context__", "__traceback__", "__notes__", "__class__", "args":
    USES.append(lambda value, name=name: chain(name, value))
for use in USES:
    print(*[outcome(use, value) for value in VALUES])
