"""Data classes. Their methods are closures, as there is no compiler at run time."""


class FrozenInstanceError(AttributeError):
    pass


class _MISSING_TYPE:
    pass


class _KW_ONLY_TYPE:
    pass


MISSING = _MISSING_TYPE()
KW_ONLY = _KW_ONLY_TYPE()


class InitVar:
    def __init__(self, type):
        self.type = type

    def __class_getitem__(cls, type):
        return InitVar(type)

    def __repr__(self):
        return f"dataclasses.InitVar[{_type_text(self.type)}]"


class Field:
    name = None
    type = None
    # "field", "InitVar" or "ClassVar"
    _kind = "field"

    __class_getitem__ = classmethod(GenericAlias)

    def __set_name__(self, owner, name):
        set_name = _special(self.default, "__set_name__")
        if set_name is not _missing:
            set_name(owner, name)

    def __repr__(self):
        return f"Field({','.join([f'{key}={value!r}' for key, value in _own_attributes(self).items()])})"


def field(
    *,
    default=MISSING,
    default_factory=MISSING,
    init=True,
    repr=True,
    hash=None,
    compare=True,
    metadata=None,
    kw_only=MISSING,
):
    if default is not MISSING and default_factory is not MISSING:
        raise ValueError("cannot specify both default and default_factory")
    made = Field()
    made.name = made.type = None
    made.default, made.default_factory, made.init, made.repr = default, default_factory, init, repr
    made.hash, made.compare, made.metadata, made.kw_only = hash, compare, mappingproxy(metadata or {}), kw_only
    return made


def _kind_of(annotation):
    if isinstance(annotation, str):
        name = annotation.partition("[")[0].rpartition(".")[2].strip()
        return name if name in ("ClassVar", "InitVar", "KW_ONLY") else "field"
    if annotation is InitVar or _type(annotation) is InitVar:
        return "InitVar"
    if annotation is KW_ONLY:
        return "KW_ONLY"
    form = getattr(annotation, "__origin__", annotation)
    return "ClassVar" if _type(form).__module__ == "typing" and repr(form) == "typing.ClassVar" else "field"


def _collect_fields(cls, kw_only):
    """Those of the ancestors, then the class's own. Leaves plain defaults in the class."""
    found = {}
    for base in cls.__mro__[:0:-1]:
        found.update(getattr(base, "__dataclass_fields__", ()))
    for name, annotation in _own_text(cls, "__annotations__", {}).items():
        kind = _kind_of(annotation)
        if kind == "KW_ONLY":
            kw_only = True
            continue
        default = getattr(cls, name, MISSING)
        if not isinstance(default, Field):
            made = field(default=MISSING if _type(default) is member_descriptor else default)
        elif (made := default).default is MISSING:
            delattr(cls, name)
        else:
            setattr(cls, name, made.default)
        made.name, made.type, made._kind = name, annotation, kind
        if made.kw_only is MISSING:
            made.kw_only = kw_only
        if kind != "field" and made.default_factory is not MISSING:
            raise TypeError(f"field {name} cannot have a default factory")
        if kind == "field" and _lookup(_type(made.default), "__hash__") is None:
            raise ValueError(
                f"mutable default {_type(made.default)} for field {name} is not allowed: use default_factory"
            )
        found[name] = made
    for name, value in _own_attributes(cls).items():
        if isinstance(value, Field):
            raise TypeError(f"{name!r} is a field but has no type annotation")
    return found


def is_dataclass(obj):
    return _lookup(obj if _inherits(obj, object) else _type(obj), "__dataclass_fields__") is not _missing


def fields(class_or_instance):
    if not is_dataclass(class_or_instance):
        raise TypeError("must be called with a dataclass type or instance")
    return (*[each for each in class_or_instance.__dataclass_fields__.values() if each._kind == "field"],)


def _require_instance(obj, caller):
    if _inherits(obj, object) or not is_dataclass(obj):
        raise TypeError(f"{caller}() should be called on dataclass instances")


def _converted(value, build):
    """A deep copy in which `build` has replaced each data class instance, given its names and values."""
    cls = _type(value)
    if value is None or cls is str or cls is int or cls is float or cls is bool:
        return value
    if is_dataclass(cls) and not _inherits(value, object):
        return build([(each.name, _converted(getattr(value, each.name), build)) for each in fields(value)])
    if isinstance(value, (list, tuple)):
        items = [_converted(item, build) for item in value]
        return cls(*items) if hasattr(value, "_fields") else cls(items)
    if isinstance(value, dict):
        pairs = [(_converted(key, build), _converted(item, build)) for key, item in value.items()]
        return cls(value.default_factory, pairs) if hasattr(value, "default_factory") else cls(pairs)
    from copy import deepcopy

    return deepcopy(value)


def asdict(obj, *, dict_factory=dict):
    _require_instance(obj, "asdict")
    return _converted(obj, dict_factory)


def astuple(obj, *, tuple_factory=tuple):
    _require_instance(obj, "astuple")
    return _converted(obj, lambda pairs: tuple_factory([value for _, value in pairs]))


def replace(obj, /, **changes):
    _require_instance(obj, "replace")
    for name, each in obj.__dataclass_fields__.items():
        if each._kind == "ClassVar":
            continue
        if not each.init:
            if name in changes:
                raise ValueError(f"field {name} is declared with init=False, it cannot be specified with replace()")
        elif name not in changes:
            if each._kind == "InitVar" and each.default is MISSING:
                raise ValueError(f"InitVar {name!r} must be specified with replace()")
            changes[name] = getattr(obj, name)
    return _type(obj)(**changes)
