"""`list` and `tuple`."""


@native("sequences::unwrap")
def _unwrap(value, cls):
    """The plain value of an instance of the built-in class; TypeError for anything else."""
    ...


@native("policy::unwrap_to_change")
def _unwrap_to_change(value, cls): ...


@native("sequences::len")
def _plain_len(self): ...


@native("crate::modules::collections::deque::len")
def _deque_len(self):
    """Here so that `len` and truth tests know it."""
    ...


def _has_index(obj):
    return isinstance(obj, int) or _lookup(_type(obj), "__index__") is not _missing


def _index_if_any(obj):
    return _index(obj) if _has_index(obj) else obj


def _plain_subscript(key, sequence):
    """The key with every `__index__` in it asked."""
    if _type(key) is slice:
        return slice(_index_if_any(key.start), _index_if_any(key.stop), _index_if_any(key.step))
    if not _has_index(key):
        raise TypeError(f"{_type_name(_plain(sequence))} indices must be integers or slices, not {_type_name(key)}")
    return _index(key)


@native("sequences::get")
def _sequence_get(self, key, /):
    return _sequence_get(self, _plain_subscript(key, self))


@native("sequences::find")
def _sequence_find(items, wanted, start, stop):
    """The first position of `wanted` in part of a plain list or tuple, or -1."""
    while start < stop and start < len(items):
        item = items[start]
        if item is wanted or item == wanted:
            return start
        start += 1
    return -1


_FAR = 140737488355327


@native("sequences::contains")
def _sequence_contains(self, wanted, /):
    return _sequence_find(_plain(self), wanted, 0, _FAR) >= 0


@native("sequences::count")
def _sequence_count(self, wanted, /):
    found = 0
    for item in _plain(self):
        if item is wanted or item == wanted:
            found += 1
    return found


def _search_bound(bound, items):
    if not _has_index(bound):
        raise TypeError("slice indices must be integers or have an __index__ method")
    bound = _index(bound)
    return max(bound + len(items), 0) if bound < 0 else bound


@native("sequences::index")
def _sequence_index(self, wanted, start=0, stop=_FAR, /):
    items = _plain(self)
    position = _sequence_find(items, wanted, _search_bound(start, items), _search_bound(stop, items))
    if position < 0:
        raise ValueError(f"{wanted!r} is not in list" if _type(items) is list else "tuple.index(x): x not in tuple")
    return position


def _order_holds(number, left, right):
    """`<`, `<=`, `>` or `>=`, by its number in `_COMPARISONS`."""
    if number < 4:
        return left < right if number == 2 else left <= right
    return left > right if number == 4 else left >= right


@native("sequences::compare")
def _compare_sequences(number, left, right):
    left = _plain(left)
    right = _plain(right)
    if number < 2 and _type(left) is list and len(left) != len(right):
        return number == 1
    for first, second in zip(left, right):
        if not (first is second or first == second):
            return number == 1 if number < 2 else _order_holds(number, first, second)
    if number < 2:
        return (len(left) == len(right)) == (number == 0)
    return _order_holds(number, len(left), len(right))


def _sequence_eq(self, other, /):
    return _compare_sequences(0, self, other)


def _sequence_ne(self, other, /):
    return _compare_sequences(1, self, other)


def _sequence_lt(self, other, /):
    return _compare_sequences(2, self, other)


def _sequence_le(self, other, /):
    return _compare_sequences(3, self, other)


def _sequence_gt(self, other, /):
    return _compare_sequences(4, self, other)


def _sequence_ge(self, other, /):
    return _compare_sequences(5, self, other)


def _sequence_add(self, other, /):
    return _arithmetic(0, self, other)


def _sequence_repeat(self, times, /):
    return _arithmetic(2, self, _index(times)) if _has_index(times) else NotImplemented


@members_of(list, tuple)
class _Sequence:
    __matches_sequence__ = True
    __iter__ = _iterate_plain
    __len__ = _plain_len
    __getitem__ = _sequence_get
    __contains__ = _sequence_contains
    __eq__ = _sequence_eq
    __ne__ = _sequence_ne
    __lt__ = _sequence_lt
    __le__ = _sequence_le
    __gt__ = _sequence_gt
    __ge__ = _sequence_ge
    __add__ = _sequence_add
    __mul__ = _sequence_repeat
    __rmul__ = _sequence_repeat
    count = _sequence_count
    index = _sequence_index


class list:
    __hash__ = None

    @staticmethod
    @native("lists::construct", effect="lists", result="list")
    def __construct__(cls, iterable=_missing, /):
        return [item for item in iterable]

    def __new__(cls, /, *args, **kwargs):
        return _wrap(cls, [])

    def __init__(self, iterable=_missing, /):
        list.clear(self)
        if iterable is not _missing:
            list.extend(self, iterable)

    @native("lists::set", effect="lists", result="none")
    def __setitem__(self, key, value, /):
        key = _plain_subscript(key, self)
        if _type(key) is slice:
            if not _is_iterable(value):
                extended = key.step is not None and key.step != 1
                raise TypeError("must assign iterable to extended slice" if extended else "can only assign an iterable")
            value = list(value)
        list.__setitem__(self, key, value)

    @native("lists::delete", effect="lists", result="none")
    def __delitem__(self, key, /):
        list.__delitem__(self, _plain_subscript(key, self))

    def __iadd__(self, iterable, /):
        # Adding comes before concatenating, even in place.
        if not _is_builtin_class(_type(iterable)):
            total = _try_method(iterable, "__radd__", self)
            if total is not NotImplemented:
                return total
        list.extend(self, iterable)
        return self

    def __imul__(self, times, /):
        repeated = _sequence_repeat(self, times)
        if repeated is NotImplemented:
            return repeated
        _swap_items(self, repeated)
        return self

    def __reversed__(self):
        return reversed(_unwrap(self, list))

    @native("sequences::append", effect="lists", result="none", intrinsic="method.list_append", closed="list_append")
    def append(self, item, /): ...

    @native("lists::extend", effect="lists", result="none")
    def extend(self, iterable, /):
        items = _plain(self)
        for item in iterable:
            items.append(item)

    @native("lists::insert", effect="lists", result="none")
    def insert(self, index, item, /):
        list.insert(self, _index(index), item)

    @native("lists::pop", effect="lists", intrinsic="method.list_pop")
    def pop(self, index=-1, /):
        return list.pop(self, _index(index))

    def remove(self, wanted, /):
        items = _unwrap_to_change(self, list)
        position = _sequence_find(items, wanted, 0, _FAR)
        if position < 0:
            raise ValueError("list.remove(x): x not in list")
        if position < len(items):
            del items[position]

    def clear(self):
        _swap_items(self, [])

    def copy(self):
        return _unwrap(self, list)[:]

    @native("lists::reverse", effect="lists", result="none")
    def reverse(self): ...


@native("lists::swap_items")
def _swap_items(first, second): ...


class tuple:
    @native("sequences::tuple_new", effect="iterators")
    def __new__(cls, iterable=_missing, /):
        return _wrap(cls, _list_to_tuple([item for item in iterable]))

    @native("sequences::hash", effect="none", result="int")
    def __hash__(self):
        return _combine_hashes([hash(item) for item in _unwrap(self, tuple)])
