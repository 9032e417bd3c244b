"""Values as text: `print`, `str`, `repr` and `format`."""


@native("output::write")
def _write(text): ...


@native("text::convert::repr", effect="none")
def repr(obj, /):
    return _returned_text(_special(obj, "__repr__")(), "__repr__")


@native("text::convert::str", effect="none", result="str")
def _str(obj):
    """`str(obj)`"""
    return _returned_text(_special(obj, "__str__")(), "__str__")


def _returned_text(text, method):
    if not isinstance(text, str):
        raise TypeError(f"{method} returned non-string (type {_type_name(text)})")
    return text


@native("text::quote::escape_non_ascii")
def _escape_non_ascii(text): ...


def ascii(obj, /):
    return _escape_non_ascii(repr(obj))


@native("text::format::format", effect="none", result="str")
def format(value, spec="", /):
    if not isinstance(spec, str):
        raise TypeError(f"format() argument 2 must be str, not {_type_name(spec)}")
    text = _special(value, "__format__")(spec)
    if not isinstance(text, str):
        raise TypeError(f"__format__ must return a str, not {_type_name(text)}")
    return text


def _print_option(name, text, usual):
    if text is not None and not isinstance(text, str):
        raise TypeError(f"{name} must be None or a string, not {_type_name(text)}")
    return usual if text is None else text


@native("text::convert::print", result="none", closed="print")
def print(*values, sep=" ", end="\n", file=None, flush=False):
    sep = _print_option("sep", sep, " ")
    end = _print_option("end", end, "\n")
    write = _write if file is None else file.write
    first = True
    for value in values:
        if not first:
            write(sep)
        first = False
        write(_str(value))
    write(end)
    if flush and file is not None:
        file.flush()


@native("text::convert::chr", effect="none", result="str", intrinsic="function.chr")
def chr(code, /):
    return chr(_index(code))


@native("text::convert::ord", effect="none", result="int", intrinsic="function.ord")
def ord(character, /): ...


@native("text::convert::int_repr")
def _int_repr(self): ...


@native("text::float::repr")
def _float_repr(self): ...


class str:
    @native("text::convert::str_new", effect="none", result="str", closed="str")
    def __new__(cls, object=_missing, encoding=_missing, errors=_missing):
        if object is _missing:
            text = ""
        elif encoding is _missing and errors is _missing:
            text = _str(object)
        else:
            text = _decode_object(object, encoding, errors)
        return text if cls is str else _wrap(cls, _plain(text))

    def __str__(self):
        return _plain(self)

    @native("text::quote::str_repr", effect="none")
    def __repr__(self): ...

    @native("text::format::format_str", effect="none", result="str")
    def __format__(self, spec, /):
        return _str(self)


class int:
    __repr__ = _int_repr

    @native("text::format::format_int", effect="none", result="str")
    def __format__(self, spec, /):
        return format(_plain(self) * 1.0, spec) if spec else _str(self)


class float:
    __repr__ = _float_repr

    @native("text::float::format", effect="none", result="str")
    def __format__(self, spec, /):
        return _str(self)
