"""`range` and `slice`. A range with a number beyond 64 bits is an ordinary instance, served by the code here."""


@native("sequences::range_part")
def _range_part(numbers, position):
    """The start, stop, step or length."""
    return _unwrap(numbers, range).__parts__[position]


def _new_range(start, stop, step):
    if step == 0:
        raise ValueError("range() arg 3 must not be zero")
    if -(1 << 63) <= min(start, stop, step) and max(start, stop, step) < 1 << 63:  # noqa: SIM300
        return range(start, stop, step)
    numbers = _allocate(range)
    _set_field(numbers, "__parts__", (start, stop, step, max(-((start - stop) // step), 0)))
    return numbers


def _stepping(start, step, length):
    taken = 0
    while taken < length:
        yield start + taken * step
        taken += 1


def _range_identity(numbers):
    """What equal ranges have in common."""
    length = _range_part(numbers, 3)
    return length, numbers.start if length else None, numbers.step if length > 1 else None


class range:
    __matches_sequence__ = True
    __final_class__ = True

    @native("sequences::range_new", effect="none", intrinsic="new.range", closed="range")
    def __new__(cls, first, second=_missing, step=1, /):
        if second is _missing:
            return _new_range(0, _index(first), 1)
        return _new_range(_index(first), _index(second), _index(step))

    def __iter__(self):
        return _disguise(_stepping(self.start, self.step, _range_part(self, 3)), range_iterator)

    def __len__(self):
        if _range_part(self, 3) >= 1 << 63:
            raise OverflowError("Python int too large to convert to C ssize_t")
        return _range_part(self, 3)

    @property
    def start(self):
        return _range_part(self, 0)

    @property
    def stop(self):
        return _range_part(self, 1)

    @property
    def step(self):
        return _range_part(self, 2)

    def __bool__(self):
        return _range_part(self, 3) > 0

    def __getitem__(self, key, /):
        first = _range_part(self, 0)
        stride = _range_part(self, 2)
        length = _range_part(self, 3)
        if _type(key) is slice:
            start, stop, step = key.indices(length)
            return range(first + start * stride, first + stop * stride, step * stride)
        key = _plain_subscript(key, self)
        if not -length <= key < length:
            raise IndexError("range object index out of range")
        return first + key % length * stride

    def __contains__(self, wanted, /):
        return range.count(self, wanted) > 0

    def __reversed__(self):
        return reversed(_unwrap(self, range))

    def __eq__(self, other, /):
        return _range_identity(self) == _range_identity(other) if _type(other) is range else NotImplemented

    def __hash__(self):
        return hash(_range_identity(self))

    def count(self, wanted, /):
        if _type(wanted) is int or _type(wanted) is bool:
            position, left = divmod(wanted - self.start, self.step)
            return 1 if left == 0 and 0 <= position < _range_part(self, 3) else 0
        return sum(1 for number in self if number == wanted)

    def index(self, wanted, /):
        if _type(wanted) is int or _type(wanted) is bool:
            if wanted not in self:
                raise ValueError(f"{wanted} is not in range")
            return (wanted - self.start) // self.step
        for position, number in enumerate(self):
            if number == wanted:
                return position
        raise ValueError("sequence.index(x): x not in sequence")


def _slice_parts(part):
    return part.start, part.stop, part.step


def _compare_slices(number, left, right):
    if _type(right) is not slice:
        return NotImplemented
    return _compare_sequences(number, _slice_parts(left), _slice_parts(right))


def _slice_number(bound):
    if not _has_index(bound):
        raise TypeError("slice indices must be integers or None or have an __index__ method")
    return _index(bound)


def _clamp_bound(bound, default, length, lowest):
    if bound is None:
        return default
    bound = _slice_number(bound)
    return max(bound + length, lowest) if bound < 0 else min(bound, length + lowest)


class slice:
    __final_class__ = True
    __hash__ = None

    @native("sequences::slice_new")
    def __new__(cls, first, second=_missing, step=None, /): ...

    @property
    def start(self):
        return _part(self, 0)

    @property
    def stop(self):
        return _part(self, 1)

    @property
    def step(self):
        return _part(self, 2)

    def __eq__(self, other, /):
        return _compare_slices(0, self, other)

    def __lt__(self, other, /):
        return _compare_slices(2, self, other)

    def __le__(self, other, /):
        return _compare_slices(3, self, other)

    def __gt__(self, other, /):
        return _compare_slices(4, self, other)

    def __ge__(self, other, /):
        return _compare_slices(5, self, other)

    def indices(self, length, /):
        length = _index(length)
        if length < 0:
            raise ValueError("length should not be negative")
        step = 1 if self.step is None else _slice_number(self.step)
        if step == 0:
            raise ValueError("slice step cannot be zero")
        lowest, first, last = (0, 0, length) if step > 0 else (-1, length - 1, -1)
        return _clamp_bound(self.start, first, length, lowest), _clamp_bound(self.stop, last, length, lowest), step
