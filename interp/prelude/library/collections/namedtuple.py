"""`namedtuple`."""

_KEYWORDS = (
    "False", "None", "True", "and", "as", "assert", "async", "await", "break", "class", "continue", "def", "del",
    "elif", "else", "except", "finally", "for", "from", "global", "if", "import", "in", "is", "lambda", "nonlocal",
    "not", "or", "pass", "raise", "return", "try", "while", "with", "yield",
)  # fmt: skip


def _name_problem(name):
    if not name.isidentifier():
        return "Type names and field names must be valid identifiers"
    return "Type names and field names cannot be a keyword" if name in _KEYWORDS else None


def _field_problem(name, earlier):
    if name.startswith("_"):
        return "Field names cannot start with an underscore"
    return "Encountered duplicate field name" if name in earlier else None


def _checked_fields(names, rename):
    fields = {}
    for name in names.replace(",", " ").split() if isinstance(names, str) else names:
        name = str(name)
        problem = _name_problem(name) or _field_problem(name, fields)
        if problem and not rename:
            raise ValueError(f"{problem}: {name!r}")
        fields[f"_{len(fields)}" if problem else name] = None
    return tuple(fields)


def _bind_fields(typename, fields, defaults, args, kwargs):
    """The values of all fields, or the error that a function with those parameters would raise."""
    caller = f"{typename}.__new__()"
    for name in kwargs:
        if name not in fields:
            raise TypeError(f"{caller} got an unexpected keyword argument '{name}'")
        if fields.index(name) < len(args):
            raise TypeError(f"{caller} got multiple values for argument '{name}'")
    most = len(fields) + 1
    if len(args) >= most:
        takes = f"from {most - len(defaults)} to {most}" if defaults else most
        plural = "s" if fields else ""
        raise TypeError(f"{caller} takes {takes} positional argument{plural} but {len(args) + 1} were given")
    given = dict(zip(reversed(fields), reversed(defaults))) | kwargs if defaults else kwargs
    rest = fields[len(args) :]
    missing = [repr(name) for name in rest if name not in given]
    if len(missing) == 1:
        raise TypeError(f"{caller} missing 1 required positional argument: {missing[0]}")
    if missing:
        names = f"{', '.join(missing[:-1])}{',' if len(missing) > 2 else ''} and {missing[-1]}"
        raise TypeError(f"{caller} missing {len(missing)} required positional arguments: {names}")
    return args + tuple([given[name] for name in rest])


def _record_make(cls, iterable):
    record = tuple.__new__(cls, iterable)
    if _plain_len(record) != len(cls._fields):
        raise TypeError(f"Expected {len(cls._fields)} arguments, got {_plain_len(record)}")
    return record


def _record_replace(self, /, **changes):
    record = self._make([changes.pop(name, value) for name, value in zip(self._fields, _plain(self))])
    if changes:
        raise ValueError(f"Got unexpected field names: {list(changes)!r}")
    return record


def _record_asdict(self):
    return dict(zip(self._fields, _plain(self)))


def _record_repr(self):
    fields = ", ".join([f"{name}={value!r}" for name, value in zip(self._fields, _plain(self))])
    return f"{_type_name(self)}({fields})"


def _record_getnewargs(self):
    return _plain(self)


def _refuse_field(record, value):
    raise AttributeError("can't set attribute")


def _keep_field(record):
    raise AttributeError("can't delete attribute")


def _field_property(position):
    return property(
        lambda record: _plain(record)[position], _refuse_field, _keep_field, f"Alias for field number {position}"
    )


def namedtuple(typename, field_names, *, rename=False, defaults=None, module=None):
    typename = str(typename)
    if _name_problem(typename):
        raise ValueError(f"{_name_problem(typename)}: {typename!r}")
    fields = _checked_fields(field_names, rename)
    count = len(fields)
    defaults = () if defaults is None else tuple(defaults)
    if len(defaults) > count:
        raise TypeError("Got more default values than field names")

    def __new__(cls, /, *args, **kwargs):
        if kwargs or len(args) != count:
            args = _bind_fields(typename, fields, __new__.__defaults__ or defaults, args, kwargs)
        return _wrap(cls, args)

    namespace = {
        "__module__": "__main__" if module is None else module,
        "__doc__": f"{typename}({', '.join(fields)}{',' if count == 1 else ''})",
        "__slots__": (),
        "__match_args__": fields,
        "__new__": __new__,
        "__construct__": __new__,
        "__repr__": _record_repr,
        "__getnewargs__": _record_getnewargs,
        "_fields": fields,
        "_field_defaults": dict(zip(fields[count - len(defaults) :], defaults)),
        "_make": classmethod(_record_make),
        "_replace": _record_replace,
        "_asdict": _record_asdict,
    }
    for position, name in enumerate(fields):
        namespace[name] = _field_property(position)
    return type(typename, (tuple,), namespace)
