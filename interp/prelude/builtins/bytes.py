"""`bytes`, and what `bytearray` shares with it."""


@native("text::bytes::contents")
def _contents(obj):
    """An exact bytes or bytearray with what a bytes-like object holds."""
    ...


def _storage(obj):
    """The bytearray in which an array keeps its items; any other object as it is."""
    storage = _get_field(obj, "__storage__")
    return storage if _type(storage) is bytearray else obj


@native("text::bytes::make", makes="bytes")
def _make_bytes(mutable, source):
    if not _is_iterable(source):
        raise TypeError(f"cannot convert '{_type_name(source)}' object to {'bytearray' if mutable else 'bytes'}")
    return _make_bytes(mutable, [_index(item) for item in source])


def _new_bytes(mutable, source, encoding, errors):
    if isinstance(source, str):
        if encoding is _missing:
            raise TypeError("string argument without an encoding")
        source = str.encode(source, encoding, "strict" if errors is _missing else errors)
    elif encoding is not _missing or errors is not _missing:
        raise TypeError(f"{'errors' if encoding is _missing else 'encoding'} without a string argument")
    elif source is _missing:
        source = 0
    elif _lookup(_type(source), "__bytes__") is not _missing and not (mutable and isinstance(source, bytes)):
        source = _special(source, "__bytes__")()
        if not isinstance(source, bytes):
            raise TypeError(f"__bytes__ returned non-bytes (type {_type_name(source)})")
    elif isinstance(source, int) or _lookup(_type(source), "__index__") is not _missing:
        source = _index(source)
    return _make_bytes(mutable, source)


@native("text::quote::bytes_repr")
def _bytes_repr(self, /): ...


@native("text::bytes::add")
def _bytes_add(self, other, /): ...


@native("text::bytes::repeat")
def _repeat_bytes(self, count): ...


def _bytes_key(self, key):
    name = "byte" if isinstance(self, bytes) else "bytearray"
    return _exact_key(key, f"{name} indices must be integers or slices, not %")


@native("text::bytes::get_item")
def _bytes_getitem(self, key, /):
    return _bytes_getitem(self, _bytes_key(self, key))


def _bytes_contains(self, item, /):
    is_number = isinstance(item, int) or _lookup(_type(item), "__index__") is not _missing
    return _text_find(self, item if is_number else _contents(item)) >= 0


def _bytes_mod(self, values, /):
    text = _interpolate(_decode_latin1(self), values, True)
    return _make_bytes(isinstance(self, bytearray), _encode_narrow(text, 255))


def _bytes_hex(self, /, sep=_missing, bytes_per_sep=1):
    digits = "".join([f"{byte:02x}" for byte in _contents(self)])
    group = 2 * _index(bytes_per_sep)
    if sep is _missing:
        return digits
    if len(sep) != 1:
        raise ValueError("sep must be length 1.")
    if ord(sep) > 127:
        raise ValueError("sep must be ASCII.")
    if group == 0:
        return digits
    first = len(digits) % group if group > 0 else 0
    group = abs(group)
    groups = [digits[start : start + group] for start in range(first, len(digits), group)]
    return chr(ord(sep)).join([digits[:first], *groups] if first else groups)


def _from_hex(text):
    if not isinstance(text, str):
        raise TypeError(f"fromhex() argument must be str, not {_type_name(text)}")
    numbers = []
    high = None
    for position, character in enumerate(text):  # noqa: B007 (the error below uses it)
        digit = "0123456789abcdefABCDEF".find(character)
        if digit > 15:
            digit -= 6
        if digit < 0:
            if high is not None or character not in " \t\n\r\v\f":
                break
        elif high is None:
            high = digit
        else:
            numbers.append(high * 16 + digit)
            high = None
    else:
        if high is None:
            return bytes(numbers)
        position = len(text)
    raise ValueError(f"non-hexadecimal number found in fromhex() arg at position {position}")


def _translation_table(old, new):
    old = _contents(old)
    new = _contents(new)
    if len(old) != len(new):
        raise ValueError("maketrans arguments must have same length")
    table = [*range(256)]
    for position in range(len(old)):
        table[old[position]] = new[position]
    return bytes(table)


def _bytes_translate(self, table, /, delete=b""):
    table = range(256) if table is None else _contents(table)
    if len(table) != 256:
        raise ValueError("translation table must be 256 characters long")
    unwanted = {*_contents(delete)}
    return _make_bytes(isinstance(self, bytearray), [table[byte] for byte in _plain(self) if byte not in unwanted])


@members_of(bytes, bytearray)
class _Bytes:
    __getitem__ = _bytes_getitem
    __contains__ = _bytes_contains
    __add__ = _bytes_add
    __mod__ = _bytes_mod
    decode = _bytes_decode
    hex = _bytes_hex
    translate = _bytes_translate


class bytes:
    __repr__ = _bytes_repr
    __hash__ = _text_hash

    def __new__(cls, source=_missing, encoding=_missing, errors=_missing):
        return _wrap(cls, _new_bytes(False, source, encoding, errors))

    def __bytes__(self, /):
        return _plain(self)

    @classmethod
    def fromhex(cls, string, /):
        return cls(_from_hex(string))

    @staticmethod
    def maketrans(frm, to, /):
        return _translation_table(frm, to)
