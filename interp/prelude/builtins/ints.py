"""`int` and `bool`. Their text forms are with the other types' formatting."""


@native("numbers::int_operator")
def _int_operator(number, own, other):
    """Numbered as `_FORWARD`, then as `_COMPARISONS`; `~number` is the reflected one."""
    ...


@native("numbers::ints::exact")
def _exact_int(own, /): ...


@native("numbers::parse::int")
def _parse_int(text, base):
    """None if the text is not a number."""
    ...


@native("numbers::ints::to_bytes", makes="bytes")
def _int_to_bytes(number, length, big_endian): ...


@native("numbers::ints::from_bytes")
def _int_from_bytes(source, big_endian, signed): ...


def _check_new(base, cls):
    if not _inherits(cls, base) or cls is bool:
        name = base.__name__
        raise TypeError(f"{name}.__new__(X): X is not a subtype of {name} that it can make")


def _int_from_object(source):
    """What the special methods make of it, or None."""
    method = _special(source, "__int__")
    if method is not _missing:
        number = method()
        if not isinstance(number, int):
            raise TypeError(f"__int__ returned non-int (type {_type_name(number)})")
        return _exact_int(number)
    if _special(source, "__index__") is not _missing:
        return _index(source)
    method = _special(source, "__trunc__")
    if method is not _missing:
        number = method()
        if _special(number, "__index__") is _missing:
            raise TypeError(f"__trunc__ returned non-Integral (type {_type_name(number)})")
        return _index(number)


def _is_big_endian(method, byteorder):
    if not isinstance(byteorder, str):
        raise TypeError(f"{method}() argument 'byteorder' must be str, not {_type_name(byteorder)}")
    if byteorder != "big" and byteorder != "little":
        raise ValueError("byteorder must be either 'little' or 'big'")
    return byteorder == "big"


def _modular_inverse(number, modulus):
    a, b, x, y = number % modulus, modulus, 1, 0
    while b and a % b:
        a, b, x, y = b, a % b, y, x - a // b * y
    if b != 1 and b != -1:
        raise ValueError("base is not invertible for the given modulus")
    return y * b


@native("numbers::ints::modular_power")
def _modular_power(base, exponent, modulus):
    if not modulus:
        raise ValueError("pow() 3rd argument cannot be 0")
    return _modular_power(_modular_inverse(base, modulus), -exponent, modulus)


class int:
    @native("numbers::ints::new", effect="none", result="int", intrinsic="new.int", closed="int")
    def __new__(cls, source=_missing, /, base=_missing):
        if cls is not int:
            _check_new(int, cls)
            return _wrap(cls, int(source, base))
        if source is _missing:
            if base is not _missing:
                raise TypeError("int() missing string argument")
            return 0
        if base is _missing:
            number = _int_from_object(source)
            if number is not None:
                return number
            if not isinstance(source, (str, bytes, bytearray, memoryview)):
                raise TypeError(
                    f"int() argument must be a string, a bytes-like object or a real number, not '{_type_name(source)}'"
                )
            source, base = source if isinstance(source, str) else _contents(source), 10
        base = _index(base)
        if not isinstance(source, (str, bytes, bytearray)):
            raise TypeError("int() can't convert non-string with explicit base")
        number = _parse_int(source, base)
        if number is None:
            shown = repr(source if isinstance(source, str) else bytes(source))
            raise ValueError(f"invalid literal for int() with base {base}: {shown[:200]}")
        return number

    __int__ = _exact_int
    __index__ = _exact_int
    __pos__ = _exact_int
    __trunc__ = _exact_int
    __floor__ = _exact_int
    __ceil__ = _exact_int
    conjugate = _exact_int

    @property
    def real(self):
        return _exact_int(self)

    numerator = real

    @property
    def imag(self):
        return 0

    @property
    def denominator(self):
        return 1

    def as_integer_ratio(self, /):
        return _exact_int(self), 1

    @native("numbers::ints::bit_length", effect="none", result="int")
    def bit_length(self, /): ...

    @native("numbers::ints::bit_count", effect="none", result="int")
    def bit_count(self, /): ...

    def to_bytes(self, /, length=1, byteorder="big", *, signed=False):
        number = _exact_int(self)
        length = _index(length)
        big_endian = _is_big_endian("to_bytes", byteorder)
        if length < 0:
            raise ValueError("length argument must be non-negative")
        if number < 0 and not signed:
            raise OverflowError("can't convert negative int to unsigned")
        bits = (~number if number < 0 else number).bit_length()
        if bits and bits + _truth(signed) > 8 * length:
            raise OverflowError("int too big to convert")
        return _int_to_bytes(number, length, big_endian)

    @classmethod
    def from_bytes(cls, /, bytes, byteorder="big", *, signed=False):
        big_endian = _is_big_endian("from_bytes", byteorder)
        number = _int_from_bytes(_bytes_of_number(bytes), big_endian, _truth(signed))
        return number if cls is int else cls(number)

    def __float__(self):
        return _real(_exact_int(self))

    def __bool__(self):
        return _exact_int(self) != 0

    def __hash__(self):
        return hash(_exact_int(self))

    def __neg__(self):
        return -_exact_int(self)

    def __invert__(self):
        return ~_exact_int(self)

    def __abs__(self):
        number = _exact_int(self)
        return -number if number < 0 else number

    def __round__(self, ndigits=None, /):
        number = _exact_int(self)
        places = 0 if ndigits is None else -_index(ndigits)
        if places <= 0:
            return number
        # Working in tenths of the unit keeps every step within the size of the number.
        if places - 1 > number.bit_length() * 0.30103:
            return 0
        tenth = 10 ** (places - 1)
        tenths, rest = divmod(number, tenth)
        units, digit = divmod(tenths, 10)
        if digit > 5 or (digit == 5 and (rest or units & 1)):
            units += 1
        return units * 10 * tenth

    def __divmod__(self, other, /):
        quotient = _int_operator(4, self, other)
        return quotient if quotient is NotImplemented else (quotient, _int_operator(5, self, other))

    def __rdivmod__(self, other, /):
        return int.__divmod__(other, self) if isinstance(other, int) else NotImplemented

    def __pow__(self, other, modulus=None, /):
        if modulus is None:
            return _int_operator(6, self, other)
        if not isinstance(other, int) or not isinstance(modulus, int):
            return NotImplemented
        return _modular_power(_exact_int(self), _exact_int(other), _exact_int(modulus))

    def __rpow__(self, other, modulus=None, /):
        return int.__pow__(other, self, modulus) if isinstance(other, int) else NotImplemented

    def __add__(self, other, /):
        return _int_operator(0, self, other)

    __radd__ = __add__

    def __sub__(self, other, /):
        return _int_operator(1, self, other)

    def __rsub__(self, other, /):
        return _int_operator(~1, self, other)

    def __mul__(self, other, /):
        return _int_operator(2, self, other)

    __rmul__ = __mul__

    def __truediv__(self, other, /):
        return _int_operator(3, self, other)

    def __rtruediv__(self, other, /):
        return _int_operator(~3, self, other)

    def __floordiv__(self, other, /):
        return _int_operator(4, self, other)

    def __rfloordiv__(self, other, /):
        return _int_operator(~4, self, other)

    def __mod__(self, other, /):
        return _int_operator(5, self, other)

    def __rmod__(self, other, /):
        return _int_operator(~5, self, other)

    def __lshift__(self, other, /):
        return _int_operator(8, self, other)

    def __rlshift__(self, other, /):
        return _int_operator(~8, self, other)

    def __rshift__(self, other, /):
        return _int_operator(9, self, other)

    def __rrshift__(self, other, /):
        return _int_operator(~9, self, other)

    def __and__(self, other, /):
        return _int_operator(10, self, other)

    __rand__ = __and__

    def __or__(self, other, /):
        return _int_operator(11, self, other)

    __ror__ = __or__

    def __xor__(self, other, /):
        return _int_operator(12, self, other)

    __rxor__ = __xor__

    def __eq__(self, other, /):
        return _int_operator(13, self, other)

    def __ne__(self, other, /):
        return _int_operator(14, self, other)

    def __lt__(self, other, /):
        return _int_operator(15, self, other)

    def __le__(self, other, /):
        return _int_operator(16, self, other)

    def __gt__(self, other, /):
        return _int_operator(17, self, other)

    def __ge__(self, other, /):
        return _int_operator(18, self, other)


def _bytes_of_number(source):
    if _type(source) is bytes:
        return source
    if _special(source, "__bytes__") is _missing and (isinstance(source, str) or not _is_iterable(source)):
        raise TypeError(f"cannot convert '{_type_name(source)}' object to bytes")
    return _plain(bytes(source))


class bool(int):
    __final_class__ = True

    @native("numbers::ints::new_bool", effect="none", result="bool", closed="bool")
    def __new__(cls, source=False, /):
        return _truth(source)
