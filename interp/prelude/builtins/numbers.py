"""The built-in functions on numbers."""


@native("numbers::abs", effect="none", intrinsic="function.abs", closed="abs")
def abs(x, /):
    return _required(x, "__abs__", "bad operand type for abs(): '%'")()


@native("numbers::round", effect="none", closed="round")
def round(number, ndigits=None):
    method = _required(number, "__round__", "type % doesn't define __round__ method")
    return method() if ndigits is None else method(ndigits)


@native("numbers::divmod", effect="none", result="tuple", intrinsic="function.divmod")
def divmod(x, y, /):
    reflected = None if _type(x) is _type(y) else "__rdivmod__"
    overridden = _lookup(_type(y), "__rdivmod__") is not _lookup(_type(x), "__rdivmod__")
    result = _try_both(x, "__divmod__", y, reflected, overridden and _inherits(_type(y), _type(x)), 0)
    if result is NotImplemented:
        raise TypeError(f"unsupported operand type(s) for divmod(): '{_type_name(x)}' and '{_type_name(y)}'")
    return result


def pow(base, exp, mod=None):
    if mod is None:
        return base**exp
    if _type(base) is int and _type(exp) is int and _type(mod) is int:
        return _modular_power(base, exp, mod)
    method = _special(base, "__pow__")
    result = NotImplemented if method is _missing else method(exp, mod)
    if result is not NotImplemented:
        return result
    if isinstance(exp, float) or isinstance(mod, float):
        raise TypeError("pow() 3rd argument not allowed unless all arguments are integers")
    names = f"'{_type_name(base)}', '{_type_name(exp)}', '{_type_name(mod)}'"
    raise TypeError(f"unsupported operand type(s) for ** or pow(): {names}")


@native("numbers::ints::bin", effect="none", result="str")
def bin(number, /):
    return bin(_index(number))


@native("numbers::ints::oct", effect="none", result="str")
def oct(number, /):
    return oct(_index(number))


@native("numbers::ints::hex", effect="none", result="str")
def hex(number, /):
    return hex(_index(number))
