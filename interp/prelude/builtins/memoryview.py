"""`memoryview`, of single bytes in one dimension."""


def _new_view(owner, places, readonly):
    view = _allocate(memoryview)
    # The runtime reads these two fields.
    view._base = owner
    view._places = places
    view._readonly = readonly
    return view


class memoryview:
    __final_class__ = True
    __matches_sequence__ = True
    format = "B"
    itemsize = 1
    ndim = 1
    suboffsets = ()

    def __new__(cls, object):
        if _type(object) is memoryview:
            return object[:]
        if not isinstance(object, (bytes, bytearray)):
            raise TypeError(f"memoryview: a bytes-like object is required, not '{_type_name(object)}'")
        return _new_view(object, range(_text_len(object)), isinstance(object, bytes))

    def _live(self):
        if self._places is None:
            raise ValueError("operation forbidden on released memoryview object")
        return self._places

    def __len__(self):
        return len(self._live())

    def _select(self, key):
        key = _exact_key(key, "memoryview: invalid slice key")
        if _type(key) is int and not -len(self) <= key < len(self):
            raise IndexError("index out of bounds on dimension 1")
        return self._live()[key]

    def __getitem__(self, key, /):
        places = self._select(key)
        return _plain(self._base)[places] if _type(places) is int else _new_view(self._base, places, self._readonly)

    def __setitem__(self, key, value, /):
        if self.readonly:
            raise TypeError("cannot modify read-only memory")
        places = self._select(key)
        if _type(places) is int:
            if _lookup(_type(value), "__index__") is _missing:
                raise TypeError("memoryview: invalid type for format 'B'")
            if not 0 <= _index(value) < 256:
                raise ValueError("memoryview: invalid value for format 'B'")
            _plain(self._base)[places] = value
            return
        new = bytes(_contents(value))
        if len(new) != len(places):
            raise ValueError("memoryview assignment: lvalue and rvalue have different structures")
        if new:
            if max(places[0], places[-1]) >= _text_len(self._base):
                raise BufferError("the bytearray under a memoryview has shrunk")
            _assign_bytes(_plain(self._base), places, new)

    def __delitem__(self, key, /):
        raise TypeError("cannot modify read-only memory" if self.readonly else "cannot delete memory")

    def __iter__(self):
        return _by_index(self)

    def __eq__(self, other, /):
        if not isinstance(other, (bytes, bytearray, memoryview)):
            return NotImplemented
        if self._places is None or _type(other) is memoryview and other._places is None:
            return self is other
        return _contents(self) == _contents(other)

    def __hash__(self):
        if not self.readonly:
            raise ValueError("cannot hash writable memoryview object")
        hash(self._base)
        return hash(_contents(self))

    def __repr__(self):
        return f"<{'released ' if self._places is None else ''}memory at {_address(self)}>"

    def __enter__(self):
        self._live()
        return self

    def __exit__(self, *details):
        self.release()

    def release(self):
        self._base = self._places = None

    def tobytes(self, order="C"):
        return _contents(self)

    def tolist(self):
        return [*_contents(self)]

    def toreadonly(self):
        return _new_view(self._base, self._live(), True)

    def cast(self, format, shape=None):
        if format != "B" or shape is not None:
            raise NotImplementedError("memoryview supports only the format 'B', in one dimension")
        return self[:]

    hex = _bytes_hex

    @property
    def obj(self):
        self._live()
        return self._base

    @property
    def readonly(self):
        self._live()
        return self._readonly

    @property
    def nbytes(self):
        return len(self)

    @property
    def shape(self):
        return (len(self),)

    @property
    def strides(self):
        return (self._live().step,)

    @property
    def contiguous(self):
        return self._live().step == 1 or len(self) == 1

    c_contiguous = contiguous
    f_contiguous = contiguous
