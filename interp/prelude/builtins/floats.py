"""`float`. Its decimal text forms are with the other types' formatting."""

_INFINITY = 1e999


@native("numbers::float_operator")
def _float_operator(number, own, other):
    """Numbered as for `_int_operator`."""
    ...


@native("numbers::floats::exact")
def _exact_float(own, /): ...


@native("numbers::parse::float")
def _parse_float(text):
    """None if the text is not a number."""
    ...


@native("numbers::floats::decompose")
def _decompose(number):
    """Whether a finite float is negative, its integer mantissa and its exponent."""
    ...


@native("numbers::floats::compose")
def _compose(mantissa, exponent):
    """The float nearest to `mantissa * 2**exponent`, for a mantissa of up to 64 bits."""
    ...


def _float_from_object(source):
    """What the special methods make of it, or None."""
    method = _special(source, "__float__")
    if method is not _missing:
        number = method()
        if not isinstance(number, float):
            raise TypeError(f"{_type_name(source)}.__float__ returned non-float (type {_type_name(number)})")
        return _plain(number)
    if _special(source, "__index__") is not _missing:
        return _real(_index(source))


@native("numbers::floats::real")
def _real(source):
    """The exact float for an argument that must be a real number."""
    number = _plain(source) if isinstance(source, float) else _float_from_object(source)
    if number is None:
        raise TypeError(f"must be real number, not {_type_name(source)}")
    return number


def _parse_hex_float(text):
    """The value of lower-case text without a sign, or None."""
    if text in ("inf", "infinity", "nan"):
        return _parse_float(text)
    digits, marker, power = text.removeprefix("0x").partition("p")
    whole, _, fraction = digits.partition(".")
    digits = whole + fraction
    size = power[1:] if power[:1] in "+-" else power
    if not digits or digits.strip("0123456789abcdef") or (marker and (not size or size.strip("0123456789"))):
        return None
    exponent = int(size.lstrip("0")[:18] or "0") * (-1 if power[:1] == "-" else 1) - 4 * len(fraction)
    digits = digits.lstrip("0")
    rest = digits[15:]
    number = _compose(int(digits[:15] or "0", 16) | (rest.strip("0") != ""), exponent + 4 * len(rest))
    if number == _INFINITY:
        raise OverflowError("hexadecimal value too large to represent as a float")
    return number


class float:
    @native("numbers::floats::new", effect="none", result="float", intrinsic="new.float", closed="float")
    def __new__(cls, source=0.0, /):
        if cls is not float:
            _check_new(float, cls)
            return _wrap(cls, float(source))
        number = _float_from_object(source)
        if number is None:
            if not isinstance(source, (str, bytes, bytearray)):
                raise TypeError(f"float() argument must be a string or a real number, not '{_type_name(source)}'")
            number = _parse_float(source)
            if number is None:
                raise ValueError(f"could not convert string to float: {source!r}")
        return number

    __float__ = _exact_float
    __pos__ = _exact_float
    conjugate = _exact_float

    @property
    def real(self):
        return _exact_float(self)

    @property
    def imag(self):
        return 0.0

    def is_integer(self, /):
        return _exact_float(self) % 1.0 == 0.0

    def as_integer_ratio(self, /):
        number = _exact_float(self)
        if number != number:
            raise ValueError("cannot convert NaN to integer ratio")
        if abs(number) == _INFINITY:
            raise OverflowError("cannot convert Infinity to integer ratio")
        if number.is_integer():
            return int(number), 1
        negative, mantissa, exponent = _decompose(number)
        zeros = (mantissa & -mantissa).bit_length() - 1
        return (-mantissa if negative else mantissa) >> zeros, 1 << -exponent - zeros

    def hex(self, /):
        number = _exact_float(self)
        if number - number != 0.0:
            return repr(number)
        negative, mantissa, exponent = _decompose(number)
        sign = "-" if negative else ""
        if not mantissa:
            return sign + "0x0.0p+0"
        digits = hex(mantissa | 1 << 56)
        return f"{sign}0x{digits[3]}.{digits[4:]}p{'+' if exponent >= -52 else ''}{exponent + 52}"

    @classmethod
    def fromhex(cls, text, /):
        if not isinstance(text, str):
            raise TypeError("bad argument type for built-in operation")
        text = _plain(text).strip(" \t\n\r\v\f")
        number = _parse_hex_float((text[1:] if text[:1] in "+-" else text).lower()) if text.isascii() else None
        if number is None:
            raise ValueError("invalid hexadecimal floating-point string")
        return cls(-number if text[0] == "-" else number)

    @native("numbers::floats::truncate", effect="none", result="int")
    def __trunc__(self): ...

    __int__ = __trunc__

    def __floor__(self):
        whole = float.__trunc__(self)
        return whole - (_plain(self) < whole)

    def __ceil__(self):
        whole = float.__trunc__(self)
        return whole + (_plain(self) > whole)

    def __round__(self, ndigits=None, /):
        if ndigits is not None:
            ndigits = _index(ndigits)
            ndigits = -999 if ndigits < -999 else 999 if ndigits > 999 else ndigits
        return round(_exact_float(self), ndigits)

    def __bool__(self):
        return _exact_float(self) != 0.0

    def __hash__(self):
        return hash(_exact_float(self))

    def __neg__(self):
        return -_exact_float(self)

    def __abs__(self):
        return abs(_exact_float(self))

    def __divmod__(self, other, /):
        if not isinstance(other, (int, float)):
            return NotImplemented
        if not _plain(other):
            raise ZeroDivisionError("float divmod()")
        return _float_operator(4, self, other), _float_operator(5, self, other)

    def __rdivmod__(self, other, /):
        return float.__divmod__(_real(_plain(other)), self) if isinstance(other, (int, float)) else NotImplemented

    def __pow__(self, other, modulus=None, /):
        if modulus is not None:
            raise TypeError("pow() 3rd argument not allowed unless all arguments are integers")
        return _float_operator(6, self, other)

    def __rpow__(self, other, modulus=None, /):
        return _float_operator(~6, self, other) if modulus is None else float.__pow__(self, other, modulus)

    def __add__(self, other, /):
        return _float_operator(0, self, other)

    __radd__ = __add__

    def __sub__(self, other, /):
        return _float_operator(1, self, other)

    def __rsub__(self, other, /):
        return _float_operator(~1, self, other)

    def __mul__(self, other, /):
        return _float_operator(2, self, other)

    __rmul__ = __mul__

    def __truediv__(self, other, /):
        return _float_operator(3, self, other)

    def __rtruediv__(self, other, /):
        return _float_operator(~3, self, other)

    def __floordiv__(self, other, /):
        return _float_operator(4, self, other)

    def __rfloordiv__(self, other, /):
        return _float_operator(~4, self, other)

    def __mod__(self, other, /):
        return _float_operator(5, self, other)

    def __rmod__(self, other, /):
        return _float_operator(~5, self, other)

    def __eq__(self, other, /):
        return _float_operator(13, self, other)

    def __ne__(self, other, /):
        return _float_operator(14, self, other)

    def __lt__(self, other, /):
        return _float_operator(15, self, other)

    def __le__(self, other, /):
        return _float_operator(16, self, other)

    def __gt__(self, other, /):
        return _float_operator(17, self, other)

    def __ge__(self, other, /):
        return _float_operator(18, self, other)
