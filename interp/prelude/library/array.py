"""Compact sequences of numbers of one type, kept in a bytearray."""

from _packing import append_number, form_of, read_item, write_item

__all__ = ("ArrayType", "array", "typecodes")

typecodes = "bBuhHiIlLqQfd"

_SIZE = 0x0F
_SIGNED = 0x10
_FLOAT = 0x20
# Characters are stored as numbers with this form, but `_form` is 0 so that they miss every fast path.
_CHARACTER = 4


def _number(items, value):
    """The plain number in range that stands for a value, or an error."""
    form = items._form
    if not form:
        if not isinstance(value, str) or len(value) != 1:
            raise TypeError("array item must be unicode character")
        return ord(value)
    value = _real(value) if form & _FLOAT else _index(value)
    if append_number(bytearray(), form, value):
        return value
    if form & _FLOAT:
        return value * _INFINITY
    sign = "signed" if form & _SIGNED else "unsigned"
    name = {"b": "char", "B": "byte integer", "h": "short integer", "H": "short", "i": "integer", "I": "int"}
    bound = "less than minimum" if value < 0 else "greater than maximum"
    raise OverflowError(f"{sign} {name.get(items.typecode, 'long')} is {bound}")


def _like(items, storage):
    made = array(items.typecode)
    made.__storage__ = storage
    return made


def _position(items, index, what):
    if not hasattr(index, "__index__"):
        raise TypeError("array indices must be integers")
    index = _index(index)
    if not -len(items) <= index < len(items):
        raise IndexError(f"{what} index out of range")
    return index % len(items)


def _span(items, start, stop):
    return slice(start * items.itemsize, stop * items.itemsize)


def _same_kind(items, other):
    if other.typecode != items.typecode:
        raise TypeError("bad argument type for built-in operation")
    return other.__storage__


class array:
    __hash__ = None
    __matches_sequence__ = True

    def __new__(cls, typecode, initializer=(), /, **unused):
        if not isinstance(typecode, str) or len(typecode) != 1:
            raise TypeError(f"array() argument 1 must be a unicode character, not {_type_name(typecode)}")
        if typecode not in typecodes:
            raise ValueError("bad typecode (must be b, B, u, h, H, i, I, l, L, q, Q, f or d)")
        self = object.__new__(cls)
        self._typecode = typecode
        self._form = form_of(typecode)
        self.__storage__ = bytearray()
        if isinstance(initializer, (bytes, bytearray)):
            array.frombytes(self, initializer)
        elif isinstance(initializer, str) and typecode != "u":
            raise TypeError(f"cannot use a str to initialize an array with typecode '{typecode}'")
        else:
            array.extend(self, iter(initializer))
        return self

    @property
    def typecode(self):
        return self._typecode

    @property
    def itemsize(self):
        return self._form & _SIZE or _CHARACTER

    def __len__(self):
        return len(self.__storage__) // (self._form & _SIZE or _CHARACTER)

    def __getitem__(self, index):
        form = self._form
        if form and (number := read_item(self.__storage__, index, form)) is not None:
            return number
        if _type(index) is not slice:
            number = read_item(self.__storage__, _position(self, index, "array"), form or _CHARACTER)
            return number if form else chr(number)
        picks = range(len(self))[index]
        if picks.step == 1:
            return _like(self, self.__storage__[_span(self, picks.start, picks.stop)])
        return _like(self, bytearray().join([self.__storage__[_span(self, at, at + 1)] for at in picks]))

    def __setitem__(self, index, value):
        form = self._form
        if form and write_item(self.__storage__, index, form, value):
            return
        if _type(index) is not slice:
            index = _position(self, index, "array assignment")
            write_item(self.__storage__, index, form or _CHARACTER, _number(self, value))
            return
        if not isinstance(value, array):
            raise TypeError(f'can only assign array (not "{_type_name(value)}") to array slice')
        source = bytes(_same_kind(self, value))
        picks = range(len(self))[index]
        if picks.step == 1:
            self.__storage__[_span(self, picks.start, picks.stop)] = source
        elif not source:
            array.__delitem__(self, index)
        elif len(picks) != len(value):
            raise ValueError(f"attempt to assign array of size {len(value)} to extended slice of size {len(picks)}")
        else:
            for count, at in enumerate(picks):
                self.__storage__[_span(self, at, at + 1)] = source[_span(self, count, count + 1)]

    def __delitem__(self, index):
        if _type(index) is not slice:
            index = _position(self, index, "array assignment")
            index = slice(index, index + 1)
        picks = range(len(self))[index]
        if picks.step == 1:
            del self.__storage__[_span(self, picks.start, picks.stop)]
        else:
            kept = [self.__storage__[_span(self, at, at + 1)] for at in range(len(self)) if at not in picks]
            self.__storage__[:] = b"".join(kept)

    def __iter__(self):
        storage, form, position = self.__storage__, self._form, 0
        while (number := read_item(storage, position, form or _CHARACTER)) is not None:
            yield number if form else chr(number)
            position += 1

    def append(self, value, /):
        form = self._form
        if not form or not append_number(self.__storage__, form, value):
            append_number(self.__storage__, form or _CHARACTER, _number(self, value))

    def extend(self, values, /):
        if not isinstance(values, array):
            for value in values:
                array.append(self, value)
        elif values.typecode != self.typecode:
            raise TypeError("can only extend with array of same kind")
        else:
            self.__storage__ += bytes(values.__storage__)

    def insert(self, index, value, /):
        index = _index(index)
        self.__storage__[_span(self, index, index)] = array(self.typecode, [value]).__storage__

    def pop(self, index=-1, /):
        if not self.__storage__:
            raise IndexError("pop from empty array")
        index = _position(self, _index(index), "pop")
        value = array.__getitem__(self, index)
        array.__delitem__(self, index)
        return value

    def index(self, value, start=0, stop=1 << 40, /):
        for position in range(len(self))[_index(start) : _index(stop)]:
            if array.__getitem__(self, position) == value:
                return position
        raise ValueError("array.index(x): x not in array")

    def remove(self, value, /):
        if value not in self:
            raise ValueError("array.remove(x): x not in array")
        array.__delitem__(self, array.index(self, value))

    def count(self, value, /):
        return sum(1 for item in self if item == value)

    def byteswap(self):
        for position in range(len(self)):
            span = _span(self, position, position + 1)
            self.__storage__[span] = self.__storage__[span][::-1]

    def reverse(self):
        self.__storage__.reverse()
        array.byteswap(self)

    def tolist(self):
        return [*array.__iter__(self)]

    def fromlist(self, values, /):
        if not isinstance(values, list):
            raise TypeError("arg must be list")
        array.extend(self, array(self.typecode, values))

    def tobytes(self):
        return bytes(self.__storage__)

    __bytes__ = tobytes

    def frombytes(self, source, /):
        data = bytes(_contents(source))
        if len(data) % self.itemsize:
            raise ValueError("bytes length not a multiple of item size")
        self.__storage__ += data

    def tofile(self, file, /):
        file.write(bytes(self.__storage__))

    def fromfile(self, file, count, /):
        if count < 0:
            raise ValueError("negative count")
        data = file.read(count * self.itemsize)
        array.frombytes(self, data)
        if len(data) < count * self.itemsize:
            raise EOFError("read() didn't return enough bytes")

    def tounicode(self):
        if self._form:
            raise ValueError("tounicode() may only be called on unicode type arrays")
        return "".join(self)

    def fromunicode(self, text, /):
        if self._form:
            raise ValueError("fromunicode() may only be called on unicode type arrays")
        array.extend(self, text)

    def __copy__(self):
        return _like(self, self.__storage__[:])

    def __deepcopy__(self, memo, /):
        return array.__copy__(self)

    def __add__(self, other):
        if not isinstance(other, array):
            raise TypeError(f'can only append array (not "{_type_name(other)}") to array')
        return _like(self, self.__storage__ + _same_kind(self, other))

    def __iadd__(self, other):
        if not isinstance(other, array):
            raise TypeError(f'can only extend array with array (not "{_type_name(other)}")')
        array.extend(self, other)
        return self

    def __mul__(self, count):
        return _like(self, self.__storage__ * count)

    __rmul__ = __mul__

    def __imul__(self, count):
        self.__storage__ *= count
        return self

    def __eq__(self, other):
        if not isinstance(other, array):
            return NotImplemented
        return len(self) == len(other) and all(own == theirs for own, theirs in zip(self, other))

    def __lt__(self, other):
        return [*self] < [*other] if isinstance(other, array) else NotImplemented

    def __le__(self, other):
        return [*self] <= [*other] if isinstance(other, array) else NotImplemented

    def __gt__(self, other):
        return [*self] > [*other] if isinstance(other, array) else NotImplemented

    def __ge__(self, other):
        return [*self] >= [*other] if isinstance(other, array) else NotImplemented

    def __repr__(self):
        items = f", {[*self] if self._form else ''.join(self)!r}" if self.__storage__ else ""
        return f"{_type_name(self)}('{self.typecode}'{items})"


ArrayType = array
