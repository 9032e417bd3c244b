"""Each native takes plain numbers; its body converts any other argument and tries again."""

pi = 3.141592653589793
tau = 6.283185307179586
e = 2.718281828459045
inf = 1e999
nan = abs(inf - inf)


@native("sqrt", effect="none", result="float", intrinsic="math.sqrt", closed="numbers")
def sqrt(x, /):
    return sqrt(_real(x))


@native("cbrt", effect="none", result="float", closed="numbers")
def cbrt(x, /):
    return cbrt(_real(x))


@native("fabs", effect="none", result="float", intrinsic="math.fabs", closed="numbers")
def fabs(x, /):
    return fabs(_real(x))


@native("sin", effect="none", result="float", intrinsic="math.sin", closed="numbers")
def sin(x, /):
    return sin(_real(x))


@native("cos", effect="none", result="float", intrinsic="math.cos", closed="numbers")
def cos(x, /):
    return cos(_real(x))


@native("tan", effect="none", result="float", intrinsic="math.tan", closed="numbers")
def tan(x, /):
    return tan(_real(x))


@native("asin", effect="none", result="float", intrinsic="math.asin", closed="numbers")
def asin(x, /):
    return asin(_real(x))


@native("acos", effect="none", result="float", intrinsic="math.acos", closed="numbers")
def acos(x, /):
    return acos(_real(x))


@native("atan", effect="none", result="float", intrinsic="math.atan", closed="numbers")
def atan(x, /):
    return atan(_real(x))


@native("sinh", effect="none", result="float", closed="numbers")
def sinh(x, /):
    return sinh(_real(x))


@native("cosh", effect="none", result="float", closed="numbers")
def cosh(x, /):
    return cosh(_real(x))


@native("tanh", effect="none", result="float", intrinsic="math.tanh", closed="numbers")
def tanh(x, /):
    return tanh(_real(x))


@native("asinh", effect="none", result="float")
def asinh(x, /):
    return asinh(_real(x))


@native("acosh", effect="none", result="float")
def acosh(x, /):
    return acosh(_real(x))


@native("atanh", effect="none", result="float")
def atanh(x, /):
    return atanh(_real(x))


@native("exp", effect="none", result="float", intrinsic="math.exp", closed="numbers")
def exp(x, /):
    return exp(_real(x))


@native("exp2", effect="none", result="float")
def exp2(x, /):
    return exp2(_real(x))


@native("expm1", effect="none", result="float")
def expm1(x, /):
    return expm1(_real(x))


@native("log1p", effect="none", result="float")
def log1p(x, /):
    return log1p(_real(x))


@native("log2", effect="none", result="float", intrinsic="math.log2", closed="numbers")
def log2(x, /):
    return log2(_real(x))


@native("log10", effect="none", result="float", intrinsic="math.log10", closed="numbers")
def log10(x, /):
    return log10(_real(x))


@native("erf", effect="none", result="float")
def erf(x, /):
    return erf(_real(x))


@native("erfc", effect="none", result="float")
def erfc(x, /):
    return erfc(_real(x))


@native("gamma", effect="none", result="float")
def gamma(x, /):
    return gamma(_real(x))


@native("lgamma", effect="none", result="float")
def lgamma(x, /):
    return lgamma(_real(x))


@native("isnan", effect="none", result="bool", closed="numbers")
def isnan(x, /):
    return isnan(_real(x))


@native("isinf", effect="none", result="bool", closed="numbers")
def isinf(x, /):
    return isinf(_real(x))


@native("isfinite", effect="none", result="bool", closed="numbers")
def isfinite(x, /):
    return isfinite(_real(x))


@native("frexp", effect="none", result="tuple")
def frexp(x, /):
    return frexp(_real(x))


@native("modf", effect="none", result="tuple")
def modf(x, /):
    return modf(_real(x))


@native("copysign", effect="none", result="float", closed="numbers")
def copysign(x, y, /):
    return copysign(_real(x), _real(y))


@native("fmod", effect="none", result="float", closed="numbers")
def fmod(x, y, /):
    return fmod(_real(x), _real(y))


@native("remainder", effect="none", result="float")
def remainder(x, y, /):
    return remainder(_real(x), _real(y))


@native("nextafter", effect="none", result="float")
def nextafter(x, y, /):
    return nextafter(_real(x), _real(y))


@native("pow", effect="none", result="float", closed="numbers")
def pow(x, y, /):
    return pow(_real(x), _real(y))


@native("atan2", effect="none", result="float", closed="numbers")
def atan2(y, x, /):
    return atan2(_real(y), _real(x))


@native("ldexp", effect="none", result="float")
def ldexp(x, i, /):
    return ldexp(_real(x), i)


@native("log", effect="none", result="float", intrinsic="math.log", closed="numbers")
def log(x, base=_missing, /):
    return log(_real(x)) if base is _missing else log(x) / log(base)


@native("floor", effect="none", result="int", intrinsic="math.floor", closed="numbers")
def floor(x, /):
    method = _special(x, "__floor__")
    return floor(_real(x)) if method is _missing else method()


@native("ceil", effect="none", result="int", intrinsic="math.ceil", closed="numbers")
def ceil(x, /):
    method = _special(x, "__ceil__")
    return ceil(_real(x)) if method is _missing else method()


@native("trunc", effect="none", result="int", intrinsic="math.trunc", closed="numbers")
def trunc(x, /):
    return _required(x, "__trunc__", "type % doesn't define __trunc__ method")()


@native("hypot", effect="none", result="float")
def hypot(*coordinates):
    return hypot(*[_real(x) for x in coordinates])


def dist(p, q, /):
    p, q = [*p], [*q]
    if len(p) != len(q):
        raise ValueError("both points must have the same number of dimensions")
    return hypot(*[_real(p[axis]) - _real(q[axis]) for axis in range(len(p))])


def degrees(x, /):
    return _real(x) * (180.0 / pi)


def radians(x, /):
    return _real(x) * (pi / 180.0)


def ulp(x, /):
    x = fabs(x)
    return _compose(1, _decompose(x)[2]) if isfinite(x) else x


def isclose(a, b, *, rel_tol=1e-09, abs_tol=0.0):
    a, b, rel_tol, abs_tol = _real(a), _real(b), _real(rel_tol), _real(abs_tol)
    if rel_tol < 0.0 or abs_tol < 0.0:
        raise ValueError("tolerances must be non-negative")
    if a == b or isinf(a) or isinf(b):
        return a == b
    gap = abs(a - b)
    return gap <= abs(rel_tol * a) or gap <= abs(rel_tol * b) or gap <= abs_tol


def fsum(seq, /):
    # Shewchuk's expansion: floats in rising order that don't overlap, and whose exact sum is the total.
    parts = []
    unbounded = 0.0
    has_nan = False
    for x in seq:
        x = _real(x)
        if x - x != 0.0:
            unbounded += x
            has_nan = has_nan or x != x
            parts = []
            continue
        grown = []
        for part in parts:
            total = x + part
            lost = part - (total - x) if abs(x) > abs(part) else x - (total - part)
            if lost:
                grown.append(lost)
            x = total
        if x - x != 0.0:
            raise OverflowError("intermediate overflow in fsum")
        if x:
            grown.append(x)
        parts = grown
    if unbounded:
        if unbounded != unbounded and not has_nan:
            raise ValueError("-inf + inf in fsum")
        return unbounded
    total = lost = 0.0
    while parts and not lost:
        part = parts.pop()
        rounded = total + part
        total, lost = rounded, part - (rounded - total)
    # If that was a tie, the smaller parts break it.
    if parts and (lost < 0.0) == (parts[-1] < 0.0) and total + 2.0 * lost - total == 2.0 * lost:
        total += 2.0 * lost
    return total


def prod(iterable, /, *, start=1):
    for factor in iterable:
        start = start * factor
    return start


@native("gcd", effect="none", result="int")
def gcd(*integers):
    divisor = 0
    for other in integers:
        other = _index(other)
        while other:
            divisor, other = other, divisor % other
    return abs(divisor)


def lcm(*integers):
    multiple = 1
    for other in integers:
        other = _index(other)
        multiple = other and abs(multiple // gcd(multiple, other) * other)
    return multiple


@native("isqrt", effect="none", result="int")
def isqrt(n, /):
    n = _index(n)
    if n < 0:
        raise ValueError("isqrt() argument must be nonnegative")
    shift = n.bit_length() // 4
    if shift < 11:
        return isqrt(n)
    # Newton's steps come down to the root from an estimate with half of its bits right.
    root = isqrt(n >> 2 * shift) + 1 << shift
    while (closer := (root + n // root) >> 1) < root:
        root = closer
    return root


def factorial(n, /):
    n = _index(n)
    if n < 0:
        raise ValueError("factorial() not defined for negative values")
    return perm(n, n)


def _counts(n, k):
    n, k = _index(n), _index(k)
    if n < 0 or k < 0:
        raise ValueError(f"{'n' if n < 0 else 'k'} must be a non-negative integer")
    return n, k


def perm(n, k=None, /):
    if k is None:
        return factorial(n)
    n, k = _counts(n, k)
    ways = int(k <= n)
    while ways and k:
        ways, n, k = ways * n, n - 1, k - 1
    return ways


def comb(n, k, /):
    n, k = _counts(n, k)
    ways = int(k <= n)
    chosen = 0
    while chosen < k and chosen < n - k:
        # Dividing first keeps every step within the size of the result.
        common = gcd(n - chosen, chosen + 1)
        ways = ways // ((chosen + 1) // common) * ((n - chosen) // common)
        chosen += 1
    return ways
