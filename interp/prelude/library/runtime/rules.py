"""Rules. The engine supplies the attributes `data`, `input` and `UNDEFINED`."""


def rule(fn):
    """A decorator for a function without parameters, which is then computed at most once in an evaluation."""
    if _type(fn) is not function:
        raise TypeError(f"a rule must be a function, not {_type_name(fn)}")
    name = fn.__name__
    _, _, _, _, parameters, _, _, flags = _describe_function(fn)
    if parameters or flags:
        raise TypeError(f"rule '{name}' must be a plain function without parameters")
    if _is_key_of_data(name):
        raise ValueError(f"rule '{name}' has the name of a top-level key of runtime.data")
    _policy().rules[name] = None

    def cached():
        return _rule_value(fn)

    cached.__name__, cached.__qualname__, cached.__doc__ = name, fn.__qualname__, fn.__doc__
    return cached
