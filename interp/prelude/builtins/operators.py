"""The operators' protocols in full. The runtime comes here when its own cases don't apply."""

# In the order of the opcodes.
_FORWARD = (
    "__add__", "__sub__", "__mul__", "__truediv__", "__floordiv__", "__mod__", "__pow__", "__matmul__", "__lshift__",
    "__rshift__", "__and__", "__or__", "__xor__",
)  # fmt: skip
_REFLECTED = (
    "__radd__", "__rsub__", "__rmul__", "__rtruediv__", "__rfloordiv__", "__rmod__", "__rpow__", "__rmatmul__",
    "__rlshift__", "__rrshift__", "__rand__", "__ror__", "__rxor__",
)  # fmt: skip
_IN_PLACE = (
    "__iadd__", "__isub__", "__imul__", "__itruediv__", "__ifloordiv__", "__imod__", "__ipow__", "__imatmul__",
    "__ilshift__", "__irshift__", "__iand__", "__ior__", "__ixor__",
)  # fmt: skip
_SYMBOLS = ("+", "-", "*", "/", "//", "%", "**", "@", "<<", ">>", "&", "|", "^")
_COMPARISONS = ("__eq__", "__ne__", "__lt__", "__le__", "__gt__", "__ge__")
_MIRRORED = ("__eq__", "__ne__", "__gt__", "__ge__", "__lt__", "__le__")
_COMPARISON_SYMBOLS = ("==", "!=", "<", "<=", ">", ">=")

# How far the runtime came before it handed over.
_TRIED_IN_PLACE = 1
_TRIED_FORWARD = 2
_TRIED_BOTH = 3


@native("operators::arithmetic")
def _arithmetic(number, left, right):
    """The operator's built-in meaning on the plain values, or NotImplemented."""
    ...


def _try_method(obj, name, other):
    method = _special(obj, name)
    return NotImplemented if method is _missing else method(other)


def _try_both(left, forward, right, reflected, reflected_first, tried):
    """Asks the operands in turn. `reflected` is None if the right one has no say."""
    result = NotImplemented
    if tried < _TRIED_FORWARD:
        if reflected_first:
            result = _try_method(right, reflected, left)
            reflected = None
        if result is NotImplemented:
            result = _try_method(left, forward, right)
    if result is NotImplemented and reflected is not None and tried < _TRIED_BOTH:
        result = _try_method(right, reflected, left)
    return result


def _operate(number, left, right, tried):
    in_place = number >= 13
    number %= 13
    if in_place and tried < _TRIED_IN_PLACE:
        result = _try_method(left, _IN_PLACE[number], right)
        if result is not NotImplemented:
            return result
    left_type = _type(left)
    right_type = _type(right)
    reflected = None if left_type is right_type else _REFLECTED[number]
    reflected_first = (
        reflected is not None
        and _inherits(right_type, left_type)
        and _lookup(right_type, reflected) is not _lookup(left_type, reflected)
    )
    result = _try_both(left, _FORWARD[number], right, reflected, reflected_first, tried)
    if result is NotImplemented:
        raise TypeError(_unsupported(number, in_place, left, right))
    return result


def _unsupported(number, in_place, left, right):
    for cls in (str, list, tuple, bytes, bytearray):
        if number == 0 and isinstance(left, cls):
            if cls is bytes or cls is bytearray:
                return f"can't concat {_type_name(right)} to {_type_name(left)}"
            return f'can only concatenate {cls.__name__} (not "{_type_name(right)}") to {cls.__name__}'
        if number == 2 and isinstance(left, cls):
            return f"can't multiply sequence by non-int of type '{_type_name(right)}'"
    if number == 2 and isinstance(right, (str, list, tuple, bytes, bytearray)):
        return f"can't multiply sequence by non-int of type '{_type_name(left)}'"
    symbol = _SYMBOLS[number] + ("=" if in_place else " or pow()" if number == 6 else "")
    return f"unsupported operand type(s) for {symbol}: '{_type_name(left)}' and '{_type_name(right)}'"


def _compare(number, left, right, tried):
    mirrored_first = _type(left) is not _type(right) and _inherits(_type(right), _type(left))
    result = _try_both(left, _COMPARISONS[number], right, _MIRRORED[number], mirrored_first, tried)
    if result is not NotImplemented:
        return result
    if number < 2:
        return (left is right) == (number == 0)
    raise TypeError(
        f"'{_COMPARISON_SYMBOLS[number]}' not supported between instances of "
        f"'{_type_name(left)}' and '{_type_name(right)}'"
    )


def _required(obj, name, complaint):
    """The special method, or TypeError with the name of the object's type in place of the `%`."""
    method = _special(obj, name)
    if method is _missing or method is None:
        hole = 0
        while complaint[hole] != "%":
            hole += 1
        raise TypeError(f"{complaint[:hole]}{_type_name(obj)}{complaint[hole + 1 :]}")
    return method


def _negate(operand):
    return _required(operand, "__neg__", "bad operand type for unary -: '%'")()


def _positive(operand):
    return _required(operand, "__pos__", "bad operand type for unary +: '%'")()


def _invert(operand):
    return _required(operand, "__invert__", "bad operand type for unary ~: '%'")()


@native("operators::truth")
def _truth(obj):
    method = _special(obj, "__bool__")
    if method is _missing:
        return len(obj) > 0
    truth = method()
    if truth is not True and truth is not False:
        raise TypeError(f"__bool__ should return bool, returned {_type_name(truth)}")
    return truth


def _falsity(obj):
    return not _truth(obj)


def _index(obj):
    """The exact int that the object stands for."""
    if _type(obj) is int:
        return obj
    if isinstance(obj, int):
        return +_plain(obj)
    number = _required(obj, "__index__", "'%' object cannot be interpreted as an integer")()
    if not isinstance(number, int):
        raise TypeError(f"__index__ returned non-int (type {_type_name(number)})")
    return +_plain(number)


@native("operators::len", effect="none", result="int", intrinsic="function.len", closed="len")
def len(obj, /):
    length = _index(_required(obj, "__len__", "object of type '%' has no len()")())
    if length < 0:
        raise ValueError("__len__() should return >= 0")
    if length >> 63:
        raise OverflowError("cannot fit 'int' into an index-sized integer")
    return length


@native("operators::hash", effect="none", result="int")
def hash(obj, /):
    return _as_hash(_required(obj, "__hash__", "unhashable type: '%'")())


def _as_hash(number):
    if _type(number) is not int:
        if not isinstance(number, int):
            raise TypeError("__hash__ method should return an integer")
        number = +_plain(number)
    return number if number != -1 and -(1 << 63) <= number < 1 << 63 else hash(number)


@native("operators::combine_hashes")
def _combine_hashes(hashes): ...


def _contains(container, item, wanted):
    method = _special(container, "__contains__")
    if method is None:
        raise TypeError(f"'{_type_name(container)}' object is not a container")
    if method is not _missing:
        return _truth(method(item)) is wanted
    if not _is_iterable(container):
        raise TypeError(f"argument of type '{_type_name(container)}' is not iterable")
    for candidate in container:
        if candidate is item or candidate == item:
            return wanted
    return not wanted


def _get_item(container, key):
    if _inherits(container, object) and _lookup(_type(container), "__getitem__") is _missing:
        method = getattr(container, "__class_getitem__", None)
        if method is None:
            if container is type:
                return GenericAlias(container, key)
            raise TypeError(f"type '{container.__name__}' is not subscriptable")
        return method(key)
    return _required(container, "__getitem__", "'%' object is not subscriptable")(key)


def _set_item(container, key, value):
    _required(container, "__setitem__", "'%' object does not support item assignment")(key, value)


def _delete_item(container, key):
    method = _special(container, "__delitem__")
    if method is _missing or method is None:
        cls = _type(container)
        as_sequence = isinstance(key, int) and (not _is_builtin_class(cls) or hasattr(cls, "__len__"))
        lacks = "doesn't" if as_sequence else "does not"
        raise TypeError(f"'{cls.__name__}' object {lacks} support item deletion")
    method(key)
