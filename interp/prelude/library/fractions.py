"""Exact ratios of ints. Common factors go before a product is made, to stay under the cap on ints."""

from math import gcd, isfinite

__all__ = ("Fraction",)

_HASH_MODULUS = (1 << 61) - 1
_INFINITY_HASH = 314159


def _reduced(top, bottom, cls=None):
    if not bottom:
        raise ZeroDivisionError(f"Fraction({top}, 0)")
    common = gcd(top, bottom) if bottom > 0 else -gcd(top, bottom)
    made = object.__new__(cls or Fraction)
    made._numerator, made._denominator = top // common, bottom // common
    return made


def _parse(text):
    """The numerator and denominator that text stands for, or None."""
    text = text.strip().lower()
    top, slash, bottom = text.partition("/")
    if len(text.split()) != 1 or (slash and not bottom[:1].isdigit()):
        return None
    if slash:
        ratio = _parse_int(top, 10), _parse_int(bottom, 10)
        return None if None in ratio else ratio
    if "n" in text or _parse_float(text) is None:
        return None
    digits, _, exponent = text.replace("_", "").partition("e")
    whole, _, decimals = digits.partition(".")
    tens = int(exponent or "0") - len(decimals)
    return int(whole + decimals) * 10 ** max(tens, 0), 10 ** max(-tens, 0)


def _add(a, b):
    common = gcd(a.denominator, b.denominator)
    a_scale, b_scale = b.denominator // common, a.denominator // common
    return _reduced(a.numerator * a_scale + b.numerator * b_scale, a.denominator * a_scale)


def _scale(a, top, bottom):
    upper, lower = gcd(a.numerator, bottom) or 1, gcd(top, a.denominator)
    return _reduced(a.numerator // upper * (top // lower), a.denominator // lower * (bottom // upper))


def _floor_divide(a, b):
    return a.numerator * b.denominator // (a.denominator * b.numerator)


def _modulo(a, b):
    return _reduced(a.numerator * b.denominator % (b.numerator * a.denominator), a.denominator * b.denominator)


def _power(a, b):
    if b.denominator != 1:
        return float(a) ** float(b)
    count = b.numerator
    if count >= 0:
        return a**count if isinstance(a, int) else _reduced(a.numerator**count, a.denominator**count)
    return _reduced(a.denominator**-count, a.numerator**-count)


def _operator_pair(exact, inexact):
    """The forward and the reflected method, given the operator on ratios and on floats."""

    def apply(left, right, other):
        if isinstance(other, (int, Fraction)):
            return exact(left, right)
        return inexact(float(left), float(right)) if isinstance(other, float) else NotImplemented

    return lambda self, other: apply(self, other, other), lambda self, other: apply(other, self, other)


def _comparison(holds):
    def compare(self, other):
        if isinstance(other, float):
            # Rounding keeps the order, so only equal floats need an exact look.
            if not isfinite(other) or float(self) != other:
                return holds(float(self) if isfinite(other) else 0.0, other)
            other = Fraction(other)
        if not isinstance(other, (int, Fraction)):
            return NotImplemented
        common = gcd(self.denominator, other.denominator)
        return holds(self.numerator * (other.denominator // common), other.numerator * (self.denominator // common))

    return compare


class Fraction:
    __slots__ = ("_numerator", "_denominator")

    def __new__(cls, numerator=0, denominator=None):
        if denominator is not None:
            if not isinstance(numerator, (int, Fraction)) or not isinstance(denominator, (int, Fraction)):
                raise TypeError("both arguments should be Rational instances")
            ratio = numerator.numerator * denominator.denominator, denominator.numerator * numerator.denominator
        elif isinstance(numerator, (int, float, Fraction)):
            ratio = numerator.as_integer_ratio()
        elif not isinstance(numerator, str):
            raise TypeError("argument should be a string or a Rational instance")
        elif (ratio := _parse(numerator)) is None:
            raise ValueError(f"Invalid literal for Fraction: {numerator!r}")
        return _reduced(ratio[0], ratio[1], cls)

    @classmethod
    def from_float(cls, f):
        if not isinstance(f, (int, float)):
            raise TypeError(f"{cls.__name__}.from_float() only takes floats, not {f!r} ({_type_name(f)})")
        return cls(f)

    @property
    def numerator(self):
        return self._numerator

    @property
    def denominator(self):
        return self._denominator

    @property
    def real(self):
        return +self

    imag = 0

    def as_integer_ratio(self):
        return self._numerator, self._denominator

    def limit_denominator(self, max_denominator=1000000):
        if max_denominator < 1:
            raise ValueError("max_denominator should be at least 1")
        if self._denominator <= max_denominator:
            return +self
        # The answer is the last convergent of the continued fraction that fits, or the last step towards the next.
        older, newer, (top, bottom) = (0, 1), (1, 0), self.as_integer_ratio()
        while older[1] + top // bottom * newer[1] <= max_denominator:
            term = top // bottom
            older, newer = newer, (older[0] + term * newer[0], older[1] + term * newer[1])
            top, bottom = bottom, top % bottom
        term = (max_denominator - older[1]) // newer[1]
        step = older[0] + term * newer[0], older[1] + term * newer[1]
        return _reduced(*(newer if 2 * bottom * step[1] <= self._denominator else step))

    __add__, __radd__ = _operator_pair(_add, float.__add__)
    __sub__, __rsub__ = _operator_pair(lambda a, b: _add(a, -b), float.__sub__)
    __mul__, __rmul__ = _operator_pair(lambda a, b: _scale(a, b.numerator, b.denominator), float.__mul__)
    __truediv__, __rtruediv__ = _operator_pair(lambda a, b: _scale(a, b.denominator, b.numerator), float.__truediv__)
    __floordiv__, __rfloordiv__ = _operator_pair(_floor_divide, float.__floordiv__)
    __mod__, __rmod__ = _operator_pair(_modulo, float.__mod__)
    __divmod__, __rdivmod__ = _operator_pair(lambda a, b: (_floor_divide(a, b), _modulo(a, b)), divmod)
    __pow__, __rpow__ = _operator_pair(_power, pow)

    __eq__ = _comparison(lambda a, b: a == b)
    __lt__ = _comparison(lambda a, b: a < b)
    __le__ = _comparison(lambda a, b: a <= b)
    __gt__ = _comparison(lambda a, b: a > b)
    __ge__ = _comparison(lambda a, b: a >= b)

    def __hash__(self):
        size = _INFINITY_HASH
        if self._denominator % _HASH_MODULUS:
            size = hash(hash(abs(self._numerator)) * pow(self._denominator, -1, _HASH_MODULUS))
        return hash(size if self._numerator >= 0 else -size)

    def __pos__(self):
        return _reduced(self._numerator, self._denominator)

    conjugate = __pos__

    def __neg__(self):
        return _reduced(-self._numerator, self._denominator)

    def __abs__(self):
        return _reduced(abs(self._numerator), self._denominator)

    def __bool__(self):
        return self._numerator != 0

    def __float__(self):
        return self._numerator / self._denominator

    def __floor__(self):
        return self._numerator // self._denominator

    def __ceil__(self):
        return -(-self._numerator // self._denominator)

    def __trunc__(self):
        return self.__ceil__() if self._numerator < 0 else self.__floor__()

    __int__ = __trunc__

    def __round__(self, ndigits=None):
        if ndigits is not None:
            unit = Fraction(10) ** -ndigits
            return round(self / unit) * unit
        whole, rest = divmod(self._numerator, self._denominator)
        return whole + (rest + (whole & 1) > self._denominator - rest)

    def __repr__(self):
        return f"{_type_name(self)}({self._numerator}, {self._denominator})"

    def __str__(self):
        return f"{self._numerator}" if self._denominator == 1 else f"{self._numerator}/{self._denominator}"
