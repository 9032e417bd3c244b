"""Values as text."""


class str:
    pass


class bytes:
    pass


class bytearray:
    pass


@native("builtins::output::write")
def _write(text): ...


def repr(obj, /):
    return _special(obj, "__repr__")()


def ascii(obj, /):
    return repr(obj)


def _str(obj):
    """`str(obj)`"""
    if _type(obj) is str or _type(obj) is int:
        return f"{obj}"
    return _special(obj, "__str__")()


def format(value, spec="", /):
    return _str(value)


def print(*values, sep=" ", end="\n"):
    for position in range(len(values)):
        _write(f"{sep if position else ''}{values[position]!s}")
    _write(end)
