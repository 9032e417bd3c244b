"""`%` and `str.format` in full. The runtime does the common cases itself."""


@native("text::template::percent_field")
def _percent_field(conversion, value): ...


def _percent_character(value, for_bytes):
    if isinstance(value, (bytes, bytearray) if for_bytes else str) and len(value) == 1:
        return chr(ord(value))
    if _lookup(_type(value), "__index__") is _missing:
        wanted = "an integer in range(256) or a single byte" if for_bytes else "int or char"
        raise TypeError(f"%c requires {wanted}")
    if not 0 <= _index(value) < (256 if for_bytes else 0x110000):
        raise OverflowError(f"%c arg not in range({256 if for_bytes else '0x110000'})")
    return chr(value)


def _percent_bytes(value):
    if _lookup(_type(value), "__bytes__") is _missing and not isinstance(value, (bytearray, memoryview)):
        raise TypeError(
            f"%b requires a bytes-like object, or an object that implements __bytes__, not '{_type_name(value)}'"
        )
    return _decode_latin1(bytes(value))


def _percent_value(code, value, for_bytes):
    """The exact str, int or float that a conversion shows, or None if there is no such conversion."""
    if code == "c":
        return _percent_character(value, for_bytes)
    if for_bytes and code in "sb":
        return _percent_bytes(value)
    if code in "sra":
        return _plain(_str(value) if code == "s" else repr(value) if code == "r" and not for_bytes else ascii(value))
    cls = _type(value)
    is_integer = _lookup(cls, "__index__") is not _missing
    if code in "eEfFgG":
        if not is_integer and _lookup(cls, "__float__") is _missing:
            raise TypeError(f"must be real number, not {cls.__name__}")
        return float(value)
    if code not in "diuoxX":
        return None
    if is_integer:
        return _index(value)
    if code in "diu" and _lookup(cls, "__int__") is not _missing:
        return int(value)
    wanted = "a real number" if code in "diu" else "an integer"
    raise TypeError(f"%{code} format: {wanted} is required, not {cls.__name__}")


def _skip_over(text, position, characters):
    while position < len(text) and text[position] in characters:
        position += 1
    return position


def _closing(text, position, opener, closer):
    """The position of the `closer` that matches an `opener` before `position`, or -1."""
    depth = 1
    for position in range(position, len(text)):  # noqa: B020
        depth += (text[position] == opener) - (text[position] == closer)
        if depth == 0:
            return position
    return -1


def _next_argument(unused):
    if not unused:
        raise TypeError("not enough arguments for format string")
    return unused.pop()


def _percent_size(template, start, unused):
    """A width or a precision as text, and the position after it."""
    if not template.startswith("*", start):
        end = _skip_over(template, start, "0123456789")
        return template[start:end], end
    size = _next_argument(unused)
    if not isinstance(size, int):
        raise TypeError("* wants int")
    return f"{_index(size) or ''}", start + 1


def _interpolate(template, values, for_bytes):
    unused = [*_plain(values)][::-1] if isinstance(values, tuple) else [values]
    is_mapping = _lookup(_type(values), "__getitem__") is not _missing and not isinstance(
        values, (tuple, str, bytes, bytearray) if for_bytes else (tuple, str)
    )
    pieces = []
    position = 0
    while (mark := template.find("%", position)) >= 0:
        pieces.append(template[position:mark])
        start = mark + 1
        if template.startswith("%", start):
            pieces.append("%")
            position = start + 1
            continue
        if template.startswith("(", start):
            if not is_mapping:
                raise TypeError("format requires a mapping")
            start = _closing(template, start + 1, "(", ")") + 1
            if start == 0:
                raise ValueError("incomplete format key")
            key = template[mark + 2 : start - 1]
            unused = [values[_encode_narrow(key, 255) if for_bytes else key]]
        position = _skip_over(template, start, "-+ #0")
        flags = template[start:position]
        width, position = _percent_size(template, position, unused)
        precision = ""
        if template.startswith(".", position):
            precision, position = _percent_size(template, position + 1, unused)
            precision = "." if precision.startswith("-") else "." + precision
        position += template.startswith(("h", "l", "L"), position)
        if position >= len(template):
            raise ValueError("incomplete format")
        code = template[position]
        value = _percent_value(code, _next_argument(unused), for_bytes)
        if value is None:
            shown = code if " " <= code <= "~" else "?"
            raise ValueError(f"unsupported format character '{shown}' (0x{ord(code):x}) at index {position}")
        ending = "s" if code == "c" else precision + ("s" if _type(value) is str else code)
        pieces.append(_percent_field(flags + width + ending, value))
        position += 1
    if unused and not is_mapping:
        raise TypeError(f"not all arguments converted during {'bytes' if for_bytes else 'string'} formatting")
    pieces.append(template[position:])
    return "".join(pieces)


def _parse_field(template, start):
    """The name, specification and conversion of the field after a `{`, and the position after it."""
    position = start
    while position < len(template) and template[position] not in "}:!":
        if template[position] == "{":
            raise ValueError("unexpected '{' in field name")
        if template[position] == "[":
            position = template.find("]", position) % (len(template) + 1)
        position += 1
    if position >= len(template):
        raise ValueError("expected '}' before end of string")
    name = template[start:position]
    conversion = None
    if template[position] == "!":
        conversion = template[position + 1 : position + 2]
        position += 2
        if not conversion:
            raise ValueError("end of string while looking for conversion specifier")
        if template[position : position + 1] not in (":", "}", ""):
            raise ValueError("expected ':' after conversion specifier")
    end = _closing(template, position, "{", "}")
    if end < 0:
        raise ValueError("unmatched '{' in format spec")
    return name, template[position + 1 : end], conversion, end + 1


def _parse_template(template):
    """Yields a literal text with the name, specification and conversion of the field after it, or three Nones."""
    start = 0
    while start < len(template):
        end = start
        while end < len(template) and template[end] not in "{}":
            end += 1
        brace = template[end : end + 1]
        if template.startswith(brace, end + 1) or not brace:
            yield template[start : end + 1], None, None, None
            start = end + 2
        elif brace == "}" or end + 1 == len(template):
            raise ValueError(f"Single '{brace}' encountered in format string")
        else:
            name, spec, conversion, after = _parse_field(template, end + 1)
            yield template[start:end], name, spec, conversion
            start = after


def _split_field_name(name):
    """What comes before the first `.` or `[`, as an int if it is one, and the rest."""
    first = name.partition(".")[0].partition("[")[0]
    return int(first) if first.isdecimal() else first, name[len(first) :]


def _follow_field_path(value, path):
    while path:
        if path[0] == ".":
            part = path[1:].partition(".")[0].partition("[")[0]
            rest = path[1 + len(part) :]
        elif path[0] == "[":
            part, bracket, rest = path[1:].partition("]")
            if not bracket:
                raise ValueError("Missing ']' in format string")
        else:
            raise ValueError("Only '.' or '[' may follow ']' in format field specifier")
        if not part:
            raise ValueError("Empty attribute in format string")
        value = getattr(value, part) if path[0] == "." else value[int(part) if part.isdecimal() else part]
        path = rest
    return value


def _convert_field(value, conversion):
    if conversion is None:
        return value
    if conversion not in ("s", "r", "a"):
        raise ValueError(f"Unknown conversion specifier {conversion}")
    return _str(value) if conversion == "s" else repr(value) if conversion == "r" else ascii(value)


def _number_field(key, counter):
    """Gives a field without a name its number. `counter` holds the next, or -1 after a numbered field."""
    if key == "":
        if counter[0] < 0:
            raise ValueError("cannot switch from manual field specification to automatic field numbering")
        counter[0] += 1
        return counter[0] - 1
    if _type(key) is int:
        if counter[0] > 0:
            raise ValueError("cannot switch from automatic field numbering to manual field specification")
        counter[0] = -1
    return key


def _fill_template(template, args, keywords, counter, depth):
    if depth == 2:
        raise ValueError("Max string recursion exceeded")
    pieces = []
    for literal, name, spec, conversion in _parse_template(template):
        pieces.append(literal)
        if name is None:
            continue
        key, path = _split_field_name(name)
        key = _number_field(key, counter)
        if _type(key) is str:
            value = keywords[key]
        elif args is None:
            raise ValueError("Format string contains positional fields")
        elif key < len(args):
            value = args[key]
        else:
            raise IndexError(f"Replacement index {key} out of range for positional args tuple")
        value = _convert_field(_follow_field_path(value, path), conversion)
        pieces.append(format(value, _fill_template(spec, args, keywords, counter, depth + 1) if "{" in spec else spec))
    return "".join(pieces)


class str:
    @native("text::template::percent", effect="none")
    def __mod__(self, values, /):
        return _interpolate(_plain(self), values, False)

    def __rmod__(self, template, /):
        return _interpolate(_plain(template), self, False) if isinstance(template, str) else NotImplemented

    @native("text::template::format", effect="none")
    def format(self, /, *args, **kwargs):
        return _fill_template(_plain(self), args, kwargs, [0], 0)

    def format_map(self, mapping, /):
        return _fill_template(_plain(self), None, mapping, [0], 0)
