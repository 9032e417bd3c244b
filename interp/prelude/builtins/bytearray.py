"""`bytearray`"""


@native("text::bytes::splice")
def _splice_bytes(array, start, stop, other):
    """Puts the bytes of `other` in place of `array[start:stop]`. A negative bound stands for the end."""
    ...


def _assign_bytes(array, places, new):
    """`places` is a range. No bytes at all delete them."""
    if places.step == 1:
        _splice_bytes(array, places.start, places.stop, new)
    elif not new:
        array[:] = [array[position] for position in range(len(array)) if position not in places]
    elif len(new) == len(places):
        for position in range(len(new)):
            array[places[position]] = new[position]
    else:
        raise ValueError(f"attempt to assign bytes of size {len(new)} to extended slice of size {len(places)}")


def _one_byte(number):
    return _make_bytes(True, (number,))


class bytearray:
    __hash__ = None

    def __new__(cls, /, *args, **kwargs):
        return _wrap(cls, _make_bytes(True, 0))

    @staticmethod
    def __construct__(cls, /, source=_missing, encoding=_missing, errors=_missing):
        return _new_bytes(True, source, encoding, errors)

    def __init__(self, /, source=_missing, encoding=_missing, errors=_missing):
        _splice_bytes(self, 0, -1, _new_bytes(True, source, encoding, errors))

    def __repr__(self, /):
        return f"{_type_name(self)}({_bytes_repr(self)})"

    @classmethod
    def fromhex(cls, string, /):
        return cls(_from_hex(string))

    @staticmethod
    def maketrans(frm, to, /):
        return _translation_table(frm, to)

    def __setitem__(self, key, value, /):
        array = _plain(self)
        key = _bytes_key(self, key)
        if _type(key) is not slice:
            array[key] = _one_byte(value)[0]
        elif isinstance(value, (int, float, str)):
            raise TypeError("can assign only bytes, buffers, or iterables of ints in range(0, 256)")
        else:
            new = _make_bytes(True, value)
            _assign_bytes(array, range(len(array))[key], new)

    def __delitem__(self, key, /):
        array = _plain(self)
        key = _bytes_key(self, key)
        if _type(key) is slice:
            _assign_bytes(array, range(len(array))[key], b"")
        elif -len(array) <= key < len(array):
            array.pop(key)
        else:
            raise IndexError("bytearray index out of range")

    def __iadd__(self, other, /):
        try:
            _splice_bytes(self, -1, -1, other)
            return self
        except TypeError:
            pass  # Raising out here leaves the error without a context.
        raise TypeError(f"can't concat {_type_name(other)} to {_type_name(self)}")

    def __imul__(self, count, /):
        _splice_bytes(self, 0, -1, _plain(self) * count)
        return self

    @native("text::bytes::append")
    def append(self, item, /):
        bytearray.append(self, _index(item))

    def extend(self, iterable, /):
        if not _is_iterable(iterable):
            raise TypeError(f"can't extend bytearray with {_type_name(iterable)}")
        _splice_bytes(self, -1, -1, iterable if _type(iterable) is bytes else _make_bytes(True, iterable))

    def insert(self, index, item, /):
        index = _index(index)
        if index < 0:
            index = max(0, index + _text_len(self))
        _splice_bytes(self, index, index, _one_byte(item))

    def pop(self, index=-1, /):
        index = _index(index)
        array = _plain(self)
        if not -len(array) <= index < len(array):
            raise IndexError("pop index out of range" if array else "pop from empty bytearray")
        index %= len(array)
        byte = array[index]
        _splice_bytes(array, index, index + 1, b"")
        return byte

    def remove(self, value, /):
        index = _text_find(self, _index(value))
        if index < 0:
            raise ValueError("value not found in bytearray")
        _splice_bytes(self, index, index + 1, b"")

    def clear(self, /):
        _splice_bytes(self, 0, -1, b"")

    def copy(self, /):
        return _make_bytes(True, _plain(self))

    def reverse(self, /):
        _splice_bytes(self, 0, -1, _plain(self)[::-1])
