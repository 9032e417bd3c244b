"""The lazy builtins: native iterators over plain sequences, and otherwise generators in disguise.

An exception takes such a generator back to its last `yield`, so its sources must be iterators already.
"""


def _lazy(cls, source):
    """An instance of `cls` that gives the generator's items."""
    if _is_builtin_class(cls):
        return _disguise(source, cls)
    instance = _allocate(cls)
    _set_field(instance, "__source__", _disguise(source, iterator))
    return instance


@native("adapters::next")
def _next_lazy(self):
    return next(self.__source__)


def _enumerating(source, number):
    for item in source:
        yield number, item
        number += 1


class enumerate:
    __iter__ = _itself
    __next__ = _next_lazy

    @native("adapters::enumerate", effect="none", intrinsic="new.enumerate")
    def __new__(cls, iterable, start=0):
        start = _index(start)
        return _lazy(cls, _enumerating(iter(iterable), start))


def _zipping_two(firsts, seconds):
    for first in firsts:
        for second in seconds:
            yield first, second
            break
        else:
            return


def _zipping_three(firsts, seconds, thirds):
    for first in firsts:
        for second in seconds:
            for third in thirds:
                yield first, second, third
                break
            else:
                return
            break
        else:
            return


def _zipping(sources, strict):
    while sources:
        row = []
        for source in sources:
            for item in source:
                row.append(item)
                break
            else:
                if strict:
                    _check_same_length(sources, len(row))
                return
        yield _list_to_tuple(row)


@native("adapters::column")
def _column(rows, position): ...


def _zipping_columns(rows):
    position = 0
    while column := _column(rows, position):
        yield column
        position += 1


def _check_same_length(sources, ended):
    if ended:
        raise _uneven(ended, "shorter")
    for position in range(1, len(sources)):
        for _ in sources[position]:
            raise _uneven(position, "longer")


def _uneven(position, how):
    others = "argument 1" if position == 1 else f"arguments 1-{position}"
    return ValueError(f"zip() argument {position + 1} is {how} than {others}")


class zip:
    __iter__ = _itself
    __next__ = _next_lazy

    @native("adapters::zip", effect="none")
    def __new__(cls, first=_missing, second=_missing, /, *rest, strict=False):
        if second is not _missing and not rest and not strict:
            return _lazy(cls, _zipping_two(iter(first), iter(second)))
        if len(rest) == 1 and not strict:
            return _lazy(cls, _zipping_three(iter(first), iter(second), iter(rest[0])))
        iterables = (first, second) + rest
        if not strict and _column(iterables, 0):
            return _lazy(cls, _zipping_columns(iterables))
        sources = [iter(iterable) for iterable in iterables if iterable is not _missing]
        return _lazy(cls, _zipping(sources, strict))


def _mapping(transform, source):
    for item in source:
        yield transform(item)


def _star_mapping(transform, rows):
    for row in rows:
        yield transform(*row)


def _filtering(accepts, source):
    for item in source:
        if item if accepts is None else accepts(item):
            yield item


class map:
    __iter__ = _itself
    __next__ = _next_lazy

    def __new__(cls, transform=None, iterable=_missing, /, *rest):
        if iterable is _missing:
            raise TypeError("map() must have at least two arguments.")
        if rest:
            return _lazy(cls, _star_mapping(transform, zip(iterable, *rest)))
        return _lazy(cls, _mapping(transform, iter(iterable)))


class filter:
    __iter__ = _itself
    __next__ = _next_lazy

    def __new__(cls, accepts, iterable, /):
        return _lazy(cls, _filtering(accepts, iter(iterable)))


def _reversing(sequence, position):
    while position > 0:
        position -= 1
        try:
            item = sequence[position]
        except (IndexError, StopIteration):
            return
        yield item


class reversed:
    __length_hint__ = _items_left
    __iter__ = _itself
    __next__ = _next_lazy

    @native("adapters::reversed", effect="none")
    def __new__(cls, sequence, /):
        if _type(sequence) is range:
            return _disguise(_reversing(sequence, _range_part(sequence, 3)), range_iterator)
        method = _special(sequence, "__reversed__")
        if method is None or (method is _missing and _lookup(_type(sequence), "__getitem__") is _missing):
            raise TypeError(f"'{_type_name(sequence)}' object is not reversible")
        return _lazy(cls, _reversing(sequence, len(sequence))) if method is _missing else method()


class list_reverseiterator(iterator):
    __unlisted__ = True
