def _reader(cls, chosen):
    if key := _compiled(cls, chosen)[1]:
        return key
    names = (*[each.name for each in chosen],)
    symbols = _symbols(names)
    return lambda instance: _get_fields(instance, symbols, names)


def _make_repr(shown):
    def describe(self):
        return f"{_type(self).__qualname__}({', '.join([f'{name}={getattr(self, name)!r}' for name in shown])})"

    return lambda self: _repr_once(self, describe, "...")


def _comparisons(key):
    return {
        "__eq__": lambda self, other: key(self) == key(other) if _type(other) is _type(self) else NotImplemented,
        "__lt__": lambda self, other: key(self) < key(other) if _type(other) is _type(self) else NotImplemented,
        "__le__": lambda self, other: key(self) <= key(other) if _type(other) is _type(self) else NotImplemented,
        "__gt__": lambda self, other: key(self) > key(other) if _type(other) is _type(self) else NotImplemented,
        "__ge__": lambda self, other: key(self) >= key(other) if _type(other) is _type(self) else NotImplemented,
    }


def _freezers(cls, names):
    def __setattr__(self, name, value):
        if _type(self) is cls or name in names:
            raise FrozenInstanceError(f"cannot assign to field {name!r}")
        super(cls, self).__setattr__(name, value)

    def __delattr__(self, name):
        if _type(self) is cls or name in names:
            raise FrozenInstanceError(f"cannot delete field {name!r}")
        super(cls, self).__delattr__(name)

    return {"__setattr__": __setattr__, "__delattr__": __delattr__}


def _with_slots(cls, names):
    if "__slots__" in cls.__dict__:
        raise TypeError(f"{cls.__name__} already specifies __slots__")
    namespace = {key: value for key, value in _own_attributes(cls).items() if key not in names}
    namespace["__slots__"] = (*[name for name in names if _type(_lookup(cls, name)) is not member_descriptor],)
    namespace["__qualname__"] = cls.__qualname__
    namespace["__plain_methods__"] = _own_text(cls, "__plain_methods__", None)
    if namespace["__plain_methods__"] is None:
        del namespace["__plain_methods__"]
    return _type(cls)(cls.__name__, cls.__bases__, namespace)


def _install(cls, name, method):
    method.__name__, method.__qualname__, method.__module__ = name, f"{cls.__qualname__}.{name}", cls.__module__
    setattr(cls, name, method)


class _DataclassParams:
    def __repr__(self):
        shown = [f"{name}={getattr(self, name)!r}" for name in ("init", "repr", "eq", "order", "unsafe_hash", "frozen")]
        return f"_DataclassParams({','.join(shown)})"


def _process(cls, options):
    all_fields = cls.__dataclass_fields__ = _collect_fields(cls, options.kw_only)
    frozen_bases = [base.__dataclass_params__.frozen for base in cls.__mro__[1:] if is_dataclass(base)]
    if frozen_bases and any(frozen_bases) != bool(options.frozen):
        own, other = ("frozen", "non-frozen") if options.frozen else ("non-frozen", "frozen")
        raise TypeError(f"cannot inherit {own} dataclass from a {other} one")
    if options.order and not options.eq:
        raise ValueError("eq must be true if order is true")
    cls.__dataclass_params__ = options
    real, written = fields(cls), _own_attributes(cls)
    names = [each.name for each in real]
    if options.slots:
        cls = _with_slots(cls, names)

    comparisons = _comparisons(_reader(cls, [each for each in real if each.compare]))
    optional = {"__eq__": comparisons.pop("__eq__")} if options.eq else {}
    required = comparisons if options.order else {}
    if options.init:
        optional["__init__"] = _make_init(cls, all_fields, options.frozen)
    if options.repr:
        optional["__repr__"] = _make_repr([each.name for each in real if each.repr])
    if options.frozen:
        required.update(_freezers(cls, names))
    for name, method in (optional | required).items():
        if name not in written:
            _install(cls, name, method)
        elif name in required:
            advice = "" if name.endswith("attr__") else ". Consider using functools.total_ordering"
            raise TypeError(f"Cannot overwrite attribute {name} in class {cls.__name__}{advice}")

    has_hash = "__hash__" in written and not (written["__hash__"] is None and "__eq__" in written)
    if has_hash and options.unsafe_hash:
        raise TypeError(f"Cannot overwrite attribute __hash__ in class {cls.__name__}")
    if not has_hash and (options.unsafe_hash or (options.eq and options.frozen)):
        key = _reader(cls, [each for each in real if (each.compare if each.hash is None else each.hash)])
        _install(cls, "__hash__", lambda self: hash(key(self)))
    elif not has_hash and options.eq:
        cls.__hash__ = None
    if options.match_args and "__match_args__" not in written:
        positional = [
            each for each in all_fields.values() if each.init and not each.kw_only and each._kind != "ClassVar"
        ]
        cls.__match_args__ = (*[each.name for each in positional],)
    if _own_text(cls, "__abstractmethods__", None):
        from abc import update_abstractmethods

        update_abstractmethods(cls)
    return cls


def dataclass(
    cls=None,
    /,
    *,
    init=True,
    repr=True,
    eq=True,
    order=False,
    unsafe_hash=False,
    frozen=False,
    match_args=True,
    kw_only=False,
    slots=False,
    weakref_slot=False,
):
    options = _DataclassParams()
    options.init, options.repr, options.eq, options.order, options.unsafe_hash = init, repr, eq, order, unsafe_hash
    options.frozen, options.match_args, options.kw_only, options.slots = frozen, match_args, kw_only, slots
    return (lambda cls: _process(cls, options)) if cls is None else _process(cls, options)


def make_dataclass(cls_name, fields, *, bases=(), namespace=None, **options):
    annotations = {}
    namespace = {"__module__": "types", **(namespace or {}), "__annotations__": annotations}
    for entry in fields:
        name, annotation, *default = (entry, "typing.Any") if isinstance(entry, str) else entry
        if name in annotations:
            raise TypeError(f"Field name duplicated: {name!r}")
        annotations[name] = annotation
        if default:
            (namespace[name],) = default
    return dataclass(_build_class(lambda body: body.update(namespace), cls_name, *bases), **options)
