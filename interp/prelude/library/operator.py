"""The operators as functions."""


def lt(a, b, /):
    return a < b


def le(a, b, /):
    return a <= b


def eq(a, b, /):
    return a == b


def ne(a, b, /):
    return a != b


def ge(a, b, /):
    return a >= b


def gt(a, b, /):
    return a > b


def is_(a, b, /):
    return a is b


def is_not(a, b, /):
    return a is not b


def add(a, b, /):
    return a + b


def sub(a, b, /):
    return a - b


def mul(a, b, /):
    return a * b


def truediv(a, b, /):
    return a / b


def floordiv(a, b, /):
    return a // b


def mod(a, b, /):
    return a % b


def pow(a, b, /):
    return a**b


def matmul(a, b, /):
    return a @ b


def lshift(a, b, /):
    return a << b


def rshift(a, b, /):
    return a >> b


def and_(a, b, /):
    return a & b


def or_(a, b, /):
    return a | b


def xor(a, b, /):
    return a ^ b


def iadd(a, b, /):
    a += b
    return a


def isub(a, b, /):
    a -= b
    return a


def imul(a, b, /):
    a *= b
    return a


def itruediv(a, b, /):
    a /= b
    return a


def ifloordiv(a, b, /):
    a //= b
    return a


def imod(a, b, /):
    a %= b
    return a


def ipow(a, b, /):
    a **= b
    return a


def imatmul(a, b, /):
    a @= b
    return a


def ilshift(a, b, /):
    a <<= b
    return a


def irshift(a, b, /):
    a >>= b
    return a


def iand(a, b, /):
    a &= b
    return a


def ior(a, b, /):
    a |= b
    return a


def ixor(a, b, /):
    a ^= b
    return a


def neg(a, /):
    return -a


def pos(a, /):
    return +a


def invert(a, /):
    return ~a


def not_(a, /):
    return not a


def truth(a, /):
    return _truth(a)


def index(a, /):
    return _index(a)


def abs(a, /):
    return _required(a, "__abs__", "bad operand type for abs(): '%'")()


inv = invert


def _concatenable(a):
    if not hasattr(a, "__getitem__"):
        raise TypeError(f"'{_type_name(a)}' object can't be concatenated")
    return a


def concat(a, b, /):
    return _concatenable(a) + b


def iconcat(a, b, /):
    return iadd(_concatenable(a), b)


def contains(a, b, /):
    return b in a


def getitem(a, b, /):
    return a[b]


def setitem(a, b, c, /):
    a[b] = c


def delitem(a, b, /):
    del a[b]


def countOf(a, b, /):
    return sum(1 for item in a if item is b or item == b)


def indexOf(a, b, /):
    for position, item in enumerate(a):
        if item is b or item == b:
            return position
    raise ValueError("sequence.index(x): x not in sequence")


def call(callee, /, *args, **kwargs):
    return callee(*args, **kwargs)


def length_hint(obj, default=0, /):
    default = _index(default)
    if _special(obj, "__len__") is not _missing:
        return len(obj)
    hint = _special(obj, "__length_hint__")
    length = NotImplemented if hint is _missing else hint()
    if length is NotImplemented:
        return default
    if not isinstance(length, int):
        raise TypeError(f"__length_hint__ must be an integer, not {_type_name(length)}")
    if length < 0:
        raise ValueError("__length_hint__() should return >= 0")
    return length


@static
class itemgetter:
    def __init__(self, key, /, *more):
        self._key = key
        self._more = more

    def __call__(self, obj, /):
        if self._more:
            return (obj[self._key], *[obj[key] for key in self._more])
        return obj[self._key]

    def __repr__(self):
        return f"operator.itemgetter({_listed((self._key, *self._more))})"


def _follow(obj, path):
    for name in path:
        obj = getattr(obj, name)
    return obj


@static
class attrgetter:
    def __init__(self, name, /, *more):
        if not all(isinstance(each, str) for each in (name, *more)):
            raise TypeError("attribute name must be a string")
        self._paths = [each.split(".") for each in (name, *more)]

    def __call__(self, obj, /):
        paths = self._paths
        return _follow(obj, paths[0]) if len(paths) == 1 else tuple([_follow(obj, path) for path in paths])

    def __repr__(self):
        return f"operator.attrgetter({_listed(['.'.join(path) for path in self._paths])})"


@static
class methodcaller:
    def __init__(self, name, /, *args, **kwargs):
        if not isinstance(name, str):
            raise TypeError("method name must be a string")
        self._name = name
        self._args = args
        self._kwargs = kwargs

    def __call__(self, obj, /):
        return getattr(obj, self._name)(*self._args, **self._kwargs)

    def __repr__(self):
        named = "".join([f", {name}={value!r}" for name, value in self._kwargs.items()])
        return f"operator.methodcaller({_listed((self._name, *self._args))}{named})"


__lt__ = lt
__le__ = le
__eq__ = eq
__ne__ = ne
__ge__ = ge
__gt__ = gt
__add__ = add
__sub__ = sub
__mul__ = mul
__truediv__ = truediv
__floordiv__ = floordiv
__mod__ = mod
__pow__ = pow
__matmul__ = matmul
__lshift__ = lshift
__rshift__ = rshift
__and__ = and_
__or__ = or_
__xor__ = xor
__iadd__ = iadd
__isub__ = isub
__imul__ = imul
__itruediv__ = itruediv
__ifloordiv__ = ifloordiv
__imod__ = imod
__ipow__ = ipow
__imatmul__ = imatmul
__ilshift__ = ilshift
__irshift__ = irshift
__iand__ = iand
__ior__ = ior
__ixor__ = ixor
__neg__ = neg
__pos__ = pos
__inv__ = inv
__invert__ = invert
__not__ = not_
__index__ = index
__abs__ = abs
__concat__ = concat
__iconcat__ = iconcat
__contains__ = contains
__getitem__ = getitem
__setitem__ = setitem
__delitem__ = delitem
__call__ = call
