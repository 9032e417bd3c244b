"""Encoding and decoding: UTF-8, UTF-16, UTF-32, ASCII, Latin-1 and `unicode_escape`."""


@native("text::codecs::decode_utf8_run")
def _decode_utf8_run(data, start): ...


@native("text::codecs::decode_latin1")
def _decode_latin1(data): ...


@native("text::codecs::encode_narrow", makes="bytes")
def _encode_narrow(text, highest): ...


def _codec(encoding, errors, method):
    """The usual name of an encoding."""
    for name, value in (("encoding", encoding), ("errors", errors)):
        if not isinstance(value, str):
            raise TypeError(f"{method}() argument '{name}' must be str, not {_type_name(value)}")
    key = encoding.lower().replace("-", "").replace("_", "").replace(" ", "")
    if key in ("ascii", "usascii"):
        return "ascii"
    if key in ("latin1", "latin", "l1", "iso88591"):
        return "latin-1"
    if key == "unicodeescape":
        return key
    for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"):
        if key == name.replace("-", ""):
            return name
    raise LookupError(f"unknown encoding: {encoding}")


def _escape_code(code):
    return f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"


def _substitute(error, errors):
    """The text that takes the place of what could not be converted."""
    bad = error.object[error.start : error.end]
    decoding = _type(error) is UnicodeDecodeError
    if errors == "strict":
        raise error
    if errors == "ignore":
        return ""
    if errors == "replace":
        return "\ufffd" if decoding else "?" * len(bad)
    if errors == "backslashreplace":
        return "".join([_escape_code(item if decoding else ord(item)) for item in bad])
    if errors == "xmlcharrefreplace" and not decoding:
        return "".join([f"&#{ord(character)};" for character in bad])
    raise LookupError(f"unknown error handler name '{errors}'")


def _encode_limited(text, name, errors):
    limit = 128 if name == "ascii" else 256
    encoded = _encode_narrow(text, limit - 1)
    if encoded is not None:
        return encoded
    pieces = []
    end = 0
    while end < len(text):
        start = end
        fits = ord(text[start]) < limit
        while end < len(text) and (ord(text[end]) < limit) == fits:
            end += 1
        if fits:
            pieces.append(text[start:end])
        else:
            error = UnicodeEncodeError(name, text, start, end, f"ordinal not in range({limit})")
            pieces.append(_substitute(error, errors))
    return _encode_narrow("".join(pieces), 255)


def _encode_wide(text, name):
    size = 2 if "16" in name else 4
    order = "big" if name.endswith("be") else "little"
    units = [] if name.endswith("e") else [0xFEFF]
    for character in text:
        code = ord(character)
        units += (0xD7C0 + (code >> 10), 0xDC00 + (code & 0x3FF)) if size == 2 and code > 0xFFFF else (code,)
    return b"".join([unit.to_bytes(size, order) for unit in units])


def _decode_wide(data, name, errors):
    size = 2 if "16" in name else 4
    end = 0
    if not name.endswith("e"):
        is_big = data.startswith(_encode_wide("\ufeff", name + "-be"))
        end = size if is_big or data.startswith(_encode_wide("", name)) else 0
        name += "-be" if is_big else "-le"
    order = "big" if name.endswith("be") else "little"
    pieces = []
    while end < len(data):
        start = end
        end += size
        code = int.from_bytes(data[start:end], order)
        reason = None
        if end > len(data):
            reason = "truncated data"
        elif code > 0x10FFFF:
            reason = "code point not in range(0x110000)"
        elif 0xD800 <= code < 0xE000:
            low = int.from_bytes(data[end : end + 2], order)
            if size == 4:
                reason = "code point in surrogate code point range(0xd800, 0xe000)"
            elif code >= 0xDC00:
                reason = "illegal encoding"
            elif end + 2 > len(data):
                reason = "unexpected end of data"
                end += 2
            elif 0xDC00 <= low < 0xE000:
                code = (code - 0xD7C0 << 10) + low - 0xDC00
                end += 2
            else:
                reason = "illegal UTF-16 surrogate"
        if reason is None:
            pieces.append(chr(code))
        else:
            pieces.append(_substitute(UnicodeDecodeError(name, data, start, min(end, len(data)), reason), errors))
    return "".join(pieces)


def _decode_utf8(data, errors):
    pieces = []
    end = 0
    while end < len(data):
        text, start, end = _decode_utf8_run(data, end)
        pieces.append(text)
        if start < end:
            reason = "invalid continuation byte" if end < len(data) else "unexpected end of data"
            if not 0xC2 <= data[start] <= 0xF4:
                reason = "invalid start byte"
            pieces.append(_substitute(UnicodeDecodeError("utf-8", data, start, end, reason), errors))
    return "".join(pieces)


def _decode_ascii(data, errors):
    pieces = []
    for start, byte in enumerate(data):
        if byte < 128:
            pieces.append(chr(byte))
        else:
            error = UnicodeDecodeError("ascii", data, start, start + 1, "ordinal not in range(128)")
            pieces.append(_substitute(error, errors))
    return "".join(pieces)


def _decode_escapes(data, errors):
    text, pieces, end = _decode_latin1(data), [], 0
    while (start := text.find("\\", end)) >= 0:
        pieces.append(text[end:start])
        mark, end, reason = text[start + 1 : start + 2], start + 2, None
        if not mark:
            end, reason = start + 1, "\\ at end of string"
        elif mark in "01234567":
            end = start + 1 + _skip_over(text[start + 1 : start + 4], 0, "01234567")
            pieces.append(chr(int(text[start + 1 : end], 8)))
        elif mark in "xuU":
            size = 2 << "xuU".find(mark)
            end += _skip_over(text[end : end + size], 0, "0123456789abcdefABCDEF")
            if end - start - 2 < size:
                reason = f"truncated \\{mark}{'X' * size} escape"
            elif (code := int(text[start + 2 : end], 16)) > 0x10FFFF:
                reason = "illegal Unicode character"
            else:
                pieces.append(chr(code))
        elif mark == "N":
            raise NotImplementedError("unicode_escape doesn't know the names of characters")
        elif mark != "\n":
            place = "\\'\"abfnrtv".find(mark)
            pieces.append("\\" + mark if place < 0 else "\\'\"\a\b\f\n\r\t\v"[place])
        if reason:
            pieces.append(_substitute(UnicodeDecodeError("unicodeescape", data, start, end, reason), errors))
    return "".join(pieces) + text[end:]


@native("text::codecs::decode")
def _bytes_decode(self, /, encoding="utf-8", errors="strict"):
    name = _codec(encoding, errors, "decode")
    data = _make_bytes(False, self)
    if name.startswith("utf-8"):
        return _decode_utf8(data if name == "utf-8" else data.removeprefix(b"\xef\xbb\xbf"), errors)
    if name == "unicodeescape":
        return _decode_escapes(data, errors)
    if name.startswith("utf"):
        return _decode_wide(data, name, errors)
    return _decode_latin1(data) if name == "latin-1" or data.isascii() else _decode_ascii(data, errors)


def _decode_object(obj, encoding, errors):
    """`str(obj, encoding, errors)`"""
    if isinstance(obj, str):
        raise TypeError("decoding str is not supported")
    if not isinstance(_storage(obj), (bytes, bytearray, memoryview)):
        raise TypeError(f"decoding to str: need a bytes-like object, {_type_name(obj)} found")
    encoding = "utf-8" if encoding is _missing else encoding
    return _contents(obj).decode(encoding, "strict" if errors is _missing else errors)


class str:
    @native("text::codecs::encode", effect="none", makes="bytes")
    def encode(self, /, encoding="utf-8", errors="strict"):
        name = _codec(encoding, errors, "encode")
        text = _plain(self)
        if name.startswith("utf-8"):
            return (text if name == "utf-8" else "\ufeff" + text).encode()
        if name == "unicodeescape":
            return "".join([ascii(character)[1:-1] for character in text]).encode()
        return _encode_wide(text, name) if name.startswith("utf") else _encode_limited(text, name, errors)


def _describe_failure(error, verb, unit, culprit):
    """`culprit` shows the first item that failed."""
    if error.end == error.start + 1:
        return f"can't {verb} {unit} {culprit} in position {error.start}: {error.reason}"
    return f"can't {verb} {unit}s in position {error.start}-{error.end - 1}: {error.reason}"


def _failed_character(error):
    return f"'{_escape_code(ord(error.object[error.start : error.start + 1] or ' '))}'"


def _take_arguments(error, args, count):
    if len(args) != count:
        raise TypeError(f"function takes exactly {count} arguments ({len(args)} given)")
    error.args = args
    error.encoding = args[0] if count == 5 else None
    error.object, error.start, error.end, error.reason = args[-4:]


class UnicodeEncodeError(UnicodeError):
    def __init__(self, /, *args):
        _take_arguments(self, args, 5)

    def __str__(self):
        return f"'{self.encoding}' codec {_describe_failure(self, 'encode', 'character', _failed_character(self))}"


class UnicodeDecodeError(UnicodeError):
    def __init__(self, /, *args):
        _take_arguments(self, args, 5)

    def __str__(self):
        culprit = f"0x{self.object[self.start : self.start + 1].hex()}"
        return f"'{self.encoding}' codec {_describe_failure(self, 'decode', 'byte', culprit)}"


class UnicodeTranslateError(UnicodeError):
    def __init__(self, /, *args):
        _take_arguments(self, args, 4)

    def __str__(self):
        return _describe_failure(self, "translate", "character", _failed_character(self))
