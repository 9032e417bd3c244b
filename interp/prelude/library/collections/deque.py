"""`deque`. The natives describe its ring."""

_MAX_LENGTH = 2
_VERSION = 3


@native("deque::to_list")
def _deque_items(self): ...


def _reset_ring(ring, maxlen):
    ring[:] = (0, 0, maxlen, ring[_VERSION] + 1, None, None, None, None)


def _walk_deque(queue, version, positions):
    ring = queue.__ring__
    for position in positions:
        if ring[_VERSION] != version:
            break
        yield deque.__getitem__(queue, position)
    if ring[_VERSION] != version and positions:
        raise RuntimeError("deque mutated during iteration")


def _deque_position(queue, index):
    if not _has_index(index):
        raise TypeError(f"sequence index must be integer, not '{_type_name(index)}'")
    index = _index(index)
    if not -_deque_len(queue) <= index < _deque_len(queue):
        raise IndexError("deque index out of range")
    return index % _deque_len(queue)


def _find_in_deque(queue, wanted, start, stop):
    version = queue.__ring__[_VERSION]
    items = _deque_items(queue)
    position = _sequence_find(items, wanted, _search_bound(start, items), _search_bound(stop, items))
    if queue.__ring__[_VERSION] != version:
        raise RuntimeError("deque mutated during iteration")
    return position


def _compare_deques(number, left, right):
    if not isinstance(right, deque):
        return NotImplemented
    return _compare_sequences(number, _deque_items(left), _deque_items(right))


@static
class _deque_iterator(iterator):
    pass


@static
class deque:
    __class_getitem__ = _alias_of
    __matches_sequence__ = True
    __hash__ = None
    __len__ = _deque_len

    def __new__(cls, /, *args, **kwargs):
        queue = _allocate(cls)
        _set_field(queue, "__ring__", [0, 0, None, 0, None, None, None, None])
        return queue

    @staticmethod
    def __construct__(cls, iterable=_missing, maxlen=None):
        queue = deque.__new__(cls)
        if maxlen is not None:
            deque.__init__(queue, iterable, maxlen)
        elif iterable is not _missing:
            deque.extend(queue, iterable)
        return queue

    def __init__(self, iterable=_missing, maxlen=None):
        if maxlen is not None:
            if not isinstance(maxlen, int):
                raise TypeError("an integer is required")
            maxlen = _index(maxlen)
            if maxlen < 0:
                raise ValueError("maxlen must be non-negative")
        _reset_ring(self.__ring__, maxlen)
        if iterable is not _missing:
            deque.extend(self, iterable)

    @property
    def maxlen(self):
        return self.__ring__[_MAX_LENGTH]

    @native("deque::append", effect="lists", result="none")
    def append(self, item, /): ...

    @native("deque::append_left", effect="lists", result="none")
    def appendleft(self, item, /): ...

    @native("deque::pop", effect="lists")
    def pop(self): ...

    @native("deque::pop_left", effect="lists")
    def popleft(self): ...

    @native("deque::get", effect="lists")
    def __getitem__(self, index, /):
        return deque.__getitem__(self, _deque_position(self, index))

    @native("deque::set", effect="lists", result="none")
    def __setitem__(self, index, item, /):
        deque.__setitem__(self, _deque_position(self, index), item)

    def __delitem__(self, index, /):
        index = _deque_position(self, index)
        deque.rotate(self, -index)
        deque.popleft(self)
        deque.rotate(self, index)

    def __iter__(self):
        return _disguise(_walk_deque(self, self.__ring__[_VERSION], range(_deque_len(self))), _deque_iterator)

    def __reversed__(self):
        positions = range(_deque_len(self) - 1, -1, -1)
        return _disguise(_walk_deque(self, self.__ring__[_VERSION], positions), _deque_iterator)

    def __contains__(self, wanted, /):
        return _find_in_deque(self, wanted, 0, _FAR) >= 0

    def __repr__(self):
        items = _repr_once(self, _listed, None)
        limit = "" if self.maxlen is None else f", maxlen={self.maxlen}"
        return "[...]" if items is None else f"{_type_name(self)}([{items}]{limit})"

    def __eq__(self, other, /):
        return _compare_deques(0, self, other)

    def __lt__(self, other, /):
        return _compare_deques(2, self, other)

    def __le__(self, other, /):
        return _compare_deques(3, self, other)

    def __gt__(self, other, /):
        return _compare_deques(4, self, other)

    def __ge__(self, other, /):
        return _compare_deques(5, self, other)

    def __add__(self, other, /):
        if not isinstance(other, deque):
            raise TypeError(f'can only concatenate deque (not "{_type_name(other)}") to deque')
        return deque.__iadd__(deque.copy(self), other)

    def __iadd__(self, iterable, /):
        deque.extend(self, iterable)
        return self

    def __mul__(self, times, /):
        return deque.__imul__(deque.copy(self), times)

    __rmul__ = __mul__

    def __imul__(self, times, /):
        deque.__init__(self, _deque_items(self) * times, self.maxlen)
        return self

    @native("deque::extend", effect="lists", result="none")
    def extend(self, iterable, /):
        for item in _deque_items(self) if iterable is self else iterable:
            deque.append(self, item)

    def extendleft(self, iterable, /):
        for item in _deque_items(self) if iterable is self else iterable:
            deque.appendleft(self, item)

    def rotate(self, steps=1, /):
        length = _deque_len(self)
        steps = _index(steps) % (length or 1)
        if 2 * steps <= length:
            for _ in range(steps):
                deque.appendleft(self, deque.pop(self))
        else:
            for _ in range(length - steps):
                deque.append(self, deque.popleft(self))

    def insert(self, index, item, /):
        index = _index(index)
        length = _deque_len(self)
        if length == self.maxlen:
            raise IndexError("deque already at its maximum size")
        index = max(index + length, 0) if index < 0 else min(index, length)
        deque.rotate(self, -index)
        deque.appendleft(self, item)
        deque.rotate(self, index)

    def index(self, wanted, start=0, stop=_FAR, /):
        position = _find_in_deque(self, wanted, start, stop)
        if position < 0:
            raise ValueError(f"{wanted!r} is not in deque")
        return position

    def remove(self, wanted, /):
        deque.__delitem__(self, deque.index(self, wanted))

    def count(self, wanted, /):
        return _deque_items(self).count(wanted)

    def reverse(self):
        deque.__init__(self, reversed(_deque_items(self)), self.maxlen)

    def clear(self):
        _reset_ring(self.__ring__, self.maxlen)

    def copy(self):
        return _type(self)(self) if self.maxlen is None else _type(self)(self, self.maxlen)

    __copy__ = copy

    def __reduce__(self):
        args = () if self.maxlen is None else ((), self.maxlen)
        return _type(self), args, _own_attributes(self) or None, iter(self)
