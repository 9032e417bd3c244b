"""Reading JSON. The runtime does it alone unless there are hooks."""


class JSONDecodeError(ValueError):
    __module__ = "json.decoder"

    def __init__(self, msg, doc, pos):
        self.msg = msg
        self.doc = doc
        self.pos = pos
        self.lineno = doc.count("\n", 0, pos) + 1
        self.colno = pos - doc.rfind("\n", 0, pos)
        self.args = (f"{msg}: line {self.lineno} column {self.colno} (char {pos})",)


@native("decode::scan")
def _scan(text, position, strict):
    """The value at a position and the position after it, or a complaint and its position, inverted.

    None if there is an int that is too long for the runtime.
    """
    return None


def _after_spaces(text, position):
    return _skip_over(text, position, " \t\n\r")


def _checked(text, scanned):
    if scanned[1] < 0:
        raise JSONDecodeError(scanned[0], text, ~scanned[1])
    return scanned


def _check_end(text, end):
    end = _after_spaces(text, end)
    if end < len(text):
        raise JSONDecodeError("Extra data", text, end)


class JSONDecoder:
    __module__ = "json.decoder"

    def __init__(
        self,
        *,
        object_hook=None,
        parse_float=None,
        parse_int=None,
        parse_constant=None,
        strict=True,
        object_pairs_hook=None,
    ):
        self.object_hook = object_hook
        self.object_pairs_hook = object_pairs_hook
        self.parse_float = parse_float
        self.parse_int = parse_int
        self.parse_constant = parse_constant
        self.strict = strict

    def decode(self, s):
        value, end = self.raw_decode(s, _after_spaces(s, 0))
        _check_end(s, end)
        return value

    def raw_decode(self, s, idx=0):
        if idx < 0:
            raise ValueError("idx cannot be negative")
        hooked = self.object_hook or self.object_pairs_hook or self.parse_float or self.parse_int or self.parse_constant
        scanned = None if hooked else _scan(s, idx, _truth(self.strict))
        return self._value(s, idx) if scanned is None else _checked(s, scanned)

    def _scalar(self, text, start):
        scanned = _scan(text, start, _truth(self.strict)) or (0, _skip_over(text, start + 1, "0123456789"))
        value, end = _checked(text, scanned)
        if _type(value) is int:
            return (self.parse_int or int)(text[start:end]), end
        if _type(value) is not float:
            return scanned
        parse = self.parse_float if text[end - 1].isdigit() else self.parse_constant
        return scanned if parse is None else (parse(text[start:end]), end)

    def _value(self, text, position):
        if not text.startswith(("[", "{"), position):
            return self._scalar(text, position)
        closer = "]" if text[position] == "[" else "}"
        members = []
        position = _after_spaces(text, position + 1)
        while not text.startswith(closer, position):
            if members:
                if not text.startswith(",", position):
                    raise JSONDecodeError("Expecting ',' delimiter", text, position)
                position = _after_spaces(text, position + 1)
            if closer == "}":
                key, position = self._key(text, position)
            value, position = self._value(text, position)
            members.append(value if closer == "]" else (key, value))
            position = _after_spaces(text, position)
        return members if closer == "]" else self._object(members), position + 1

    def _key(self, text, position):
        if not text.startswith('"', position):
            raise JSONDecodeError("Expecting property name enclosed in double quotes", text, position)
        key, position = self._scalar(text, position)
        position = _after_spaces(text, position)
        if not text.startswith(":", position):
            raise JSONDecodeError("Expecting ':' delimiter", text, position)
        return key, _after_spaces(text, position + 1)

    def _object(self, pairs):
        if self.object_pairs_hook is not None:
            return self.object_pairs_hook(pairs)
        return dict(pairs) if self.object_hook is None else self.object_hook(dict(pairs))


def _guess_encoding(data):
    """JSON starts with ASCII, so the zeros among the first bytes tell."""
    if data.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        return "utf-32"
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return "utf-16"
    if data.startswith(b"\0"):
        return "utf-32-be" if data.startswith(b"\0\0") else "utf-16-be"
    if data.startswith(b"\0", 1):
        return "utf-32-le" if data.startswith(b"\0\0", 2) else "utf-16-le"
    return "utf-8-sig"


def loads(s, *, cls=None, **options):
    if isinstance(s, (bytes, bytearray)):
        s = s.decode(_guess_encoding(s))
    elif not isinstance(s, str):
        raise TypeError(f"the JSON object must be str, bytes or bytearray, not {_type_name(s)}")
    elif s.startswith("\ufeff"):
        raise JSONDecodeError("Unexpected UTF-8 BOM (decode using utf-8-sig)", s, 0)
    if cls is None and not options and (scanned := _scan(s, _after_spaces(s, 0), True)):
        _check_end(s, _checked(s, scanned)[1])
        return scanned[0]
    return (cls or JSONDecoder)(**options).decode(s)


def load(fp, **options):
    return loads(fp.read(), **options)


def __getattr__(name):
    """The submodules only repeat this module's names, so they wait until they are asked for."""
    if name == "decoder":
        import json.decoder as found
    elif name == "encoder":
        import json.encoder as found
    else:
        raise AttributeError(f"module 'json' has no attribute '{name}'", name=name)
    return found
