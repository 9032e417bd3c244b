"""`memoryview`, in one dimension."""


@native("crate::modules::_packing::read_at_offset")
def _read_number(buffer, offset, form): ...


@native("crate::modules::_packing::append")
def _append_number(buffer, form, number): ...


def _form_of(code):
    """The form of a type code, or 0. Native sizes are those of a 64-bit machine, on every target."""
    place = "bBhHiIlLqQnNPefd".find(code)
    return 0 if place < 0 else b"\x11\x01\x12\x02\x14\x04\x18\x08\x18\x08\x18\x08\x08\x22\x24\x28"[place]


def _new_view(owner, starts, readonly, format):
    """`starts` is the range of the offsets at which the items start."""
    view = _allocate(memoryview)
    size = _form_of(format) & 0x0F or 1
    is_packed = starts.step == size or len(starts) < 2
    # The runtime reads these two fields. No range has the bytes of wide items with gaps, so it refuses those.
    view._base = _storage(owner)
    view._places = (
        starts if size == 1 else range(starts.start, starts.start + len(starts) * size) if is_packed else None
    )
    view._owner, view._starts, view._readonly, view._format, view._size = owner, starts, readonly, format, size
    return view


def _item_bytes(format, value):
    form, packed = _form_of(format), bytearray()
    if format == "?":
        return b"\1" if value else b"\0"
    if not (
        isinstance(value, bytes)
        if format == "c"
        else _has_index(value) or (form & 0x20 and hasattr(value, "__float__"))
    ):
        raise TypeError(f"memoryview: invalid type for format '{format}'")
    if format == "c":
        packed += value if len(value) == 1 else b""
    elif not _append_number(packed, form, _real(value) if form & 0x20 else _index(value)) and form & 0x20:
        _append_number(packed, form, _real(value) * _INFINITY)
    if not packed:
        raise ValueError(f"memoryview: invalid value for format '{format}'")
    return packed


def _shrunk():
    return BufferError("the bytearray under a memoryview has shrunk")


class memoryview:
    __final_class__ = True
    __matches_sequence__ = True
    ndim = 1
    suboffsets = ()

    def __new__(cls, object):
        if _type(object) is memoryview:
            return object[:]
        if isinstance(object, (bytes, bytearray)):
            return _new_view(object, range(_text_len(object)), isinstance(object, bytes), "B")
        if _storage(object) is object:
            raise TypeError(f"memoryview: a bytes-like object is required, not '{_type_name(object)}'")
        if object.typecode == "u":
            raise NotImplementedError("memoryview: format w not supported")
        return _new_view(object, range(0, len(_storage(object)), object.itemsize), False, object.typecode)

    def _live(self):
        if self._starts is None:
            raise ValueError("operation forbidden on released memoryview object")
        return self._starts

    def __len__(self):
        return len(self._live())

    def _select(self, key):
        key = _exact_key(key, "memoryview: invalid slice key")
        if _type(key) is int and not -len(self) <= key < len(self):
            raise IndexError("index out of bounds on dimension 1")
        return self._live()[key]

    def __getitem__(self, key, /):
        start, format = self._select(key), self._format
        if _type(start) is range:
            return _new_view(self._owner, start, self._readonly, format)
        if format == "B":
            return _plain(self._base)[start]
        number = _read_number(_plain(self._base), start, _form_of(format) or 1)
        if number is None:
            raise _shrunk()
        return number != 0 if format == "?" else bytes((number,)) if format == "c" else number

    def __setitem__(self, key, value, /):
        if self.readonly:
            raise TypeError("cannot modify read-only memory")
        starts, size, base = self._select(key), self._size, _plain(self._base)
        if _type(starts) is int:
            starts, new = range(starts, starts + 1), _item_bytes(self._format, value)
        else:
            source = memoryview(value) if _type(value) is memoryview or _storage(value) is not value else None
            new = bytes(_contents(value) if source is None else source)
            if len(new) != len(starts) * size or self._format != ("B" if source is None else source._format):
                raise ValueError("memoryview assignment: lvalue and rvalue have different structures")
        if new and max(starts[0], starts[-1]) + size > len(base):
            raise _shrunk()
        if starts.step != size:
            for count, start in enumerate(starts):
                _splice_bytes(base, start, start + size, new[count * size : (count + 1) * size])
        elif new:
            _splice_bytes(base, starts.start, starts.start + len(new), new)

    def __delitem__(self, key, /):
        raise TypeError("cannot modify read-only memory" if self.readonly else "cannot delete memory")

    def __iter__(self):
        return _by_index(self)

    def __eq__(self, other, /):
        if not isinstance(_storage(other), (bytes, bytearray, memoryview)):
            return NotImplemented
        if self._starts is None or (_type(other) is memoryview and other._starts is None):
            return self is other
        other = memoryview(other)
        if self._format == other._format == "B":
            return _contents(self) == _contents(other)
        return len(self) == len(other) and all([own == theirs for own, theirs in zip(self, other)])

    def __hash__(self):
        if not self.readonly:
            raise ValueError("cannot hash writable memoryview object")
        if self._format not in "Bbc":
            raise ValueError("memoryview: hashing is restricted to formats 'B', 'b' or 'c'")
        hash(self._owner)
        return hash(_contents(self))

    def __repr__(self):
        return f"<{'released ' if self._starts is None else ''}memory at {_address(self)}>"

    def __enter__(self):
        self._live()
        return self

    def __exit__(self, *details):
        self.release()

    def release(self):
        self._base = self._places = self._owner = self._starts = None

    def tobytes(self, order="C"):
        if self._places is not None:
            return _contents(self)
        return b"".join([self[position : position + 1] for position in range(len(self))])

    __bytes__ = tobytes

    def tolist(self):
        return [*(_contents(self) if self._format == "B" else self)]

    def toreadonly(self):
        return _new_view(self._owner, self._live(), True, self._format)

    def hex(self, /, sep=_missing, bytes_per_sep=1):
        return _bytes_hex(self.tobytes(), sep, bytes_per_sep)

    def cast(self, format, shape=None):
        if not isinstance(format, str):
            raise TypeError(f"cast() argument 'format' must be str, not {_type_name(format)}")
        if not self.contiguous:
            raise TypeError("memoryview: casts are restricted to C-contiguous views")
        if shape is not None and len(shape) != 1:
            raise NotImplementedError("memoryview supports only one dimension")
        format = format.removeprefix("@")
        if len(format) != 1 or format not in "cbB?hHiIlLqQnNPfd":
            raise ValueError(
                "memoryview: destination format must be a native single character format prefixed with an optional '@'"
            )
        if format not in "Bbc" and self._format not in "Bbc":
            raise TypeError("memoryview: cannot cast between two non-byte formats")
        start, size = self._starts.start, _form_of(format) & 0x0F or 1
        if self.nbytes % size:
            raise TypeError("memoryview: length is not a multiple of itemsize")
        if shape is not None and shape[0] * size != self.nbytes:
            raise TypeError("memoryview: product(shape) * itemsize != buffer size")
        return _new_view(self._owner, range(start, start + self.nbytes, size), self._readonly, format)

    @property
    def obj(self):
        self._live()
        return self._owner

    @property
    def readonly(self):
        self._live()
        return self._readonly

    @property
    def format(self):
        self._live()
        return self._format

    @property
    def itemsize(self):
        self._live()
        return self._size

    @property
    def nbytes(self):
        return len(self) * self._size

    @property
    def shape(self):
        return (len(self),)

    @property
    def strides(self):
        return (self._live().step,)

    @property
    def contiguous(self):
        return self._live().step == self._size or len(self) == 1

    c_contiguous = contiguous
    f_contiguous = contiguous
