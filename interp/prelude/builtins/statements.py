"""What `with`, `raise`, `assert`, `import` and `match` compile to."""


def _enter(manager, enter, exit, protocol):
    enter_method = _special(manager, enter)
    exit_method = _special(manager, exit)
    if enter_method is _missing or exit_method is _missing:
        detail = "" if enter_method is _missing else f" (missed {exit} method)"
        raise TypeError(f"'{_type_name(manager)}' object does not support the {protocol} protocol{detail}")
    return exit_method, enter_method()


def _with_enter(manager):
    return _enter(manager, "__enter__", "__exit__", "context manager")


def _async_with_enter(manager):
    return _enter(manager, "__aenter__", "__aexit__", "asynchronous context manager")


def _with_exit(exit, error):
    return exit(_type(error), error, error.__traceback__)


def _as_exception(value, complaint):
    if _inherits(value, BaseException):
        value = value()
    if not isinstance(value, BaseException):
        raise TypeError(complaint)
    return value


def _with_cause(error, cause):
    error = _as_exception(error, "exceptions must derive from BaseException")
    if cause is not None:
        cause = _as_exception(cause, "exception causes must derive from BaseException")
    _set_field(error, "__cause__", cause)
    _set_field(error, "__suppress_context__", True)
    return error


@native("classes::handling")
def _handling(): ...


def _current_exception():
    if _handling() is None:
        raise RuntimeError("No active exception to reraise")
    return _handling()


def _assertion_failure(*message):
    return AssertionError(*message)


@facts(reflects="relay")
def _import_from(source, name):
    try:
        return getattr(source, name)
    except AttributeError:
        pass
    raise ImportError(f"cannot import name '{name}' from '{source.__name__}'", name=source.__name__)


@native("attributes::get_without_hooks")
def _bound_in_module(source, name): ...


def _import_star(target, source):
    names = getattr(source, "__all__", None)
    if names is None:
        names = [name for name in _own_attributes(source) if name[0] != "_"]
    for name in names:
        setattr(target, name, getattr(source, name))


def _missing_module(name):
    raise ModuleNotFoundError(f"No module named '{name}'", name=name)


def _display(value):
    if value is not None:
        print(repr(value))
        _builtins_module()._ = value


def _match_sequence(subject, before, after):
    kind = _type(subject)
    if after < 0 and kind is tuple:
        return subject if len(subject) == before else None
    if kind is not list and _lookup(kind, "__matches_sequence__") is not True:
        return None
    if after < 0:
        return [*subject] if len(subject) == before else None
    return _unpack_star(subject, before, after) if len(subject) >= before + after else None


def _match_mapping(subject, keys, wants_rest):
    if _type(subject) is not dict and _lookup(_type(subject), "__matches_mapping__") is not True:
        return None
    if len(subject) < len(keys):
        return None
    values = []
    for key in keys:
        if values and key in keys[: len(values)]:
            raise ValueError(f"mapping pattern checks duplicate key ({key!r})")
        # The list serves as a default that the subject can't hold.
        value = subject.get(key, values)
        if value is values:
            return None
        values.append(value)
    if wants_rest:
        values.append({key: subject[key] for key in subject if key not in keys})
    return values


@facts(reflects="relay")
def _match_class(subject, cls, positional, names):
    if _type(cls) is not type and not _inherits(cls, object):
        raise TypeError("called match pattern must be a type")
    if not isinstance(subject, cls):
        return None
    if not positional and not names:
        return ()
    values = []
    if positional:
        listed = getattr(cls, "__match_args__", None)
        if listed is not None and _type(listed) is not tuple:
            raise TypeError(f"{cls.__name__}.__match_args__ must be a tuple (got {_type_name(listed)})")
        matches_itself = listed is None and issubclass(
            cls, (int, float, str, bytes, bytearray, list, tuple, dict, set, frozenset)
        )
        most = 1 if matches_itself else len(listed or ())
        if positional > most:
            plural = "" if most == 1 else "s"
            raise TypeError(f"{cls.__name__}() accepts {most} positional sub-pattern{plural} ({positional} given)")
        if matches_itself:
            values.append(subject)
        else:
            names = listed[:positional] + names
            for name in names:
                if _type(name) is not str:
                    raise TypeError(f"__match_args__ elements must be strings (got {_type_name(name)})")
                if len(names) > 1 and names.count(name) > 1:
                    raise TypeError(f"{cls.__name__}() got multiple sub-patterns for attribute '{name}'")
    for name in names:
        try:
            values.append(getattr(subject, name))
        except AttributeError:
            return None
    return values
