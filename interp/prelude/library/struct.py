"""Numbers and strings packed in bytes."""

from _packing import append_number, form_of, read_at_offset

__all__ = ("calcsize", "pack", "pack_into", "unpack", "unpack_from", "iter_unpack", "Struct", "error")

_SIZE = 0x0F
_SIGNED = 0x10
_FLOAT = 0x20
_BIG_ENDIAN = 0x40
_MOST_CACHED = 16

_cache = {}


class error(Exception):
    pass


def _parse(format):
    """The size, the number of values, and a `(code, count, offset, form)` for each run of one code."""
    order = format[:1] if format[:1] in "@=<>!" else ""
    is_native = order in "@"
    runs = []
    size = values = 0
    count = None
    for code in format[len(order) :]:
        if "0" <= code <= "9":
            count = (count or 0) * 10 + ord(code) - 48
        elif count is not None or code not in " \t\n\r\v\f":
            form = 1 if code in "xcsp?" else form_of(code)
            if not form or (code in "nNP" and not is_native):
                raise error("bad char in struct format")
            if is_native:
                size += -size % (form & _SIZE)
            else:
                form = form - 4 * (code in "lL") + _BIG_ENDIAN * (order in ">!")
            count = 1 if count is None else count
            if code != "x":
                runs.append((code, count, size, form))
                values += 1 if code in "sp" else count
            size += count * (form & _SIZE)
            count = None
        if size + (count or 0) >> 63:
            raise error("total struct size too long")
    if count is not None:
        raise error("repeat count given without format specifier")
    return size, values, runs


def _text(format):
    if isinstance(format, bytes):
        return format.decode("ascii")
    if not isinstance(format, str):
        raise TypeError(f"Struct() argument 1 must be a str or bytes object, not {_type_name(format)}")
    return _plain(format)


def _layout(format):
    format = _text(format)
    layout = _cache.get(format)
    if layout is None:
        if len(_cache) >= _MOST_CACHED:
            _cache.clear()
        layout = _cache[format] = _parse(format)
    return layout


def _pack_unusual(out, code, form, value, order):
    """Appends a value that is not a plain number in range, or raises."""
    if form & _FLOAT:
        try:
            value = _real(value)
        except (TypeError, OverflowError):
            raise error("required argument is not a float") from None
        if not append_number(out, form, value):
            if code != "f" or order in ("=", "<", ">", "!"):
                raise OverflowError(f"float too large to pack with {code} format")
            append_number(out, form, value * _INFINITY)
        return
    if _lookup(_type(value), "__index__") is _missing:
        raise error("required argument is not an integer")
    value = _index(value)
    if not append_number(out, form | _SIGNED if code == "P" and value < 0 else form, value):
        bits = 8 * (form & _SIZE)
        if bits > 32:
            raise error("int too large to convert")
        if value.bit_length() > 63 or (value < 0 and code in "IL"):
            raise error("argument out of range")
        low = -(1 << bits - 1) if form & _SIGNED else 0
        name = {"b": "byte", "B": "ubyte", "h": "short", "H": "ushort"}.get(code)
        name = f"'{code}'" if name is None or (form & _BIG_ENDIAN and bits > 8) else name
        raise error(f"{name} format requires {low} <= number <= {low + (1 << bits) - 1}")


def _pack_string(code, count, value):
    if code == "c":
        if not isinstance(value, bytes) or len(value) != 1:
            raise error("char format requires a bytes object of length 1")
        return value
    if not isinstance(value, (bytes, bytearray)):
        raise error(f"argument for '{code}' must be a bytes object")
    if code == "p" and count:
        value = bytes([min(len(value), count - 1, 255)]) + value
    return value[:count]


def _pack(caller, format, values):
    size, expected, runs = _layout(format)
    if len(values) != expected:
        raise error(f"{caller} expected {expected} items for packing (got {len(values)})")
    out = bytearray()
    position = 0
    for code, count, offset, form in runs:
        if len(out) < offset:
            out += bytes(offset - len(out))
        for _ in range(1 if code in "sp" else count):
            value = values[position]
            position += 1
            if code in "csp":
                out += _pack_string(code, count, value)
            elif not append_number(out, form, bool(value) if code == "?" else value):
                _pack_unusual(out, code, form, value, _text(format)[:1])
    if len(out) < size:
        out += bytes(size - len(out))
    return out


def _unpack(runs, data, start):
    values = []
    for code, count, offset, form in runs:
        offset += start
        if code in "sp":
            field = bytes(data[offset : offset + count])
            values.append(field[1 : 1 + field[0]] if code == "p" and count else field)
            continue
        for _ in range(count):
            value = read_at_offset(data, offset, form)
            values.append(bytes([value]) if code == "c" else value != 0 if code == "?" else value)
            offset += form & _SIZE
    return tuple(values)


def _start(offset, size, available, verb):
    """Where in the buffer the work starts, having checked that it fits."""
    offset = _index(offset)
    if offset < 0:
        if offset + size > 0:
            lack = "no space" if verb == "pack" else "not enough data"
            raise error(f"{lack} to {verb} {size} bytes at offset {offset}")
        if offset + available < 0:
            raise error(f"offset {offset} out of range for {available}-byte buffer")
        return offset + available
    if offset + size > available:
        raise error(
            f"{'pack_into' if verb == 'pack' else 'unpack_from'} requires a buffer of at least {offset + size} bytes "
            f"for {verb}ing {size} bytes at offset {offset} (actual buffer size is {available})"
        )
    return offset


def calcsize(format, /):
    return _layout(format)[0]


def pack(format, /, *values):
    return bytes(_pack("pack", format, values))


def pack_into(format, buffer, offset, /, *values):
    target = buffer.cast("B") if _type(buffer) is memoryview else _plain(_storage(buffer))
    if _type(target) is not bytearray and getattr(buffer, "readonly", True):
        raise TypeError(f"argument must be read-write bytes-like object, not {_type_name(buffer)}")
    packed = _pack("pack_into", format, values)
    offset = _start(offset, len(packed), len(target), "pack")
    target[offset : offset + len(packed)] = packed


def unpack(format, buffer, /):
    size, _, runs = _layout(format)
    data = _contents(buffer)
    if len(data) != size:
        raise error(f"unpack requires a buffer of {size} bytes")
    return _unpack(runs, data, 0)


def unpack_from(format, /, buffer, offset=0):
    size, _, runs = _layout(format)
    data = buffer.cast("B") if _type(buffer) is memoryview else _contents(buffer)
    start = _start(offset, size, len(data), "unpack")
    return _unpack(runs, _contents(data[start : start + size]), 0)


def iter_unpack(format, buffer, /):
    size = calcsize(format)
    data = _contents(buffer)
    if not size:
        raise error("cannot iteratively unpack with a struct of length 0")
    if len(data) % size:
        raise error(f"iterative unpacking requires a buffer of a multiple of {size} bytes")
    return (unpack_from(format, data, offset) for offset in range(0, len(data), size))


class Struct:
    def __init__(self, format):
        self.format = _text(format)
        self.size = calcsize(format)

    def pack(self, /, *values):
        return pack(self.format, *values)

    def pack_into(self, buffer, offset, /, *values):
        pack_into(self.format, buffer, offset, *values)

    def unpack(self, buffer, /):
        return unpack(self.format, buffer)

    def unpack_from(self, /, buffer, offset=0):
        return unpack_from(self.format, buffer, offset)

    def iter_unpack(self, buffer, /):
        return iter_unpack(self.format, buffer)
