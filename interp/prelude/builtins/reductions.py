"""The builtins that make one value of many."""


@native("reductions::sum", effect="none")
def sum(iterable, /, start=0):
    if _type(start) is not int:
        _check_summable(start)
    for item in iterable:
        start = start + item
    return start


def _check_summable(start):
    if isinstance(start, str):
        raise TypeError("sum() can't sum strings [use ''.join(seq) instead]")
    if isinstance(start, (bytes, bytearray)):
        raise TypeError(f"sum() can't sum {_type_name(_plain(start))} [use b''.join(seq) instead]")


def any(iterable, /):
    for item in iterable:
        if item:
            return True
    return False


def all(iterable, /):
    for item in iterable:
        if not item:
            return False
    return True


def _contenders(name, first, second, rest, default):
    if first is _missing:
        raise TypeError(f"{name} expected at least 1 argument, got 0")
    if second is _missing:
        return first
    if default is not _missing:
        raise TypeError(f"Cannot specify a default for {name}() with multiple positional arguments")
    return (first, second) + rest


def _without_contenders(name, default):
    if default is _missing:
        raise ValueError(f"{name}() arg is an empty sequence")
    return default


@native("reductions::min", effect="none", intrinsic="function.min", closed="extreme")
def min(first=_missing, second=_missing, /, *rest, key=None, default=_missing):
    best = lowest = _missing
    for item in _contenders("min", first, second, rest, default):
        rank = item if key is None else key(item)
        if best is _missing or rank < lowest:
            best = item
            lowest = rank
    return _without_contenders("min", default) if best is _missing else best


@native("reductions::max", effect="none", intrinsic="function.max", closed="extreme")
def max(first=_missing, second=_missing, /, *rest, key=None, default=_missing):
    best = highest = _missing
    for item in _contenders("max", first, second, rest, default):
        rank = item if key is None else key(item)
        if best is _missing or rank > highest:
            best = item
            highest = rank
    return _without_contenders("max", default) if best is _missing else best
