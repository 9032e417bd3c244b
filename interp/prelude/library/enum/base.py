"""Enumerations. A member's `name` and `value` are plain fields, so reading them is quick."""

__all__ = (
    "EnumType", "EnumMeta", "Enum", "IntEnum", "StrEnum", "Flag", "IntFlag", "ReprEnum", "auto", "unique", "member",
    "nonmember", "property", "verify", "global_enum", "FlagBoundary", "STRICT", "CONFORM", "EJECT", "KEEP", "EnumCheck",
    "CONTINUOUS", "NAMED_FLAGS", "UNIQUE",
)  # fmt: skip

_SETTINGS = ("_order_", "_generate_next_value_", "_missing_", "_ignore_", "_numeric_repr_", "_is_listed_")


def __getattr__(name):
    """The rarer names are in a module of their own, which keeps importing this one cheap."""
    if name not in __all__:
        raise AttributeError(f"module 'enum' has no attribute '{name}'", name=name)
    import _enum_extras

    return _enum_extras.__dict__[name]


class auto:
    value = _missing

    def __repr__(self):
        return "auto()"


class member:
    def __init__(self, value):
        self.value = value


class nonmember:
    def __init__(self, value):
        self.value = value


def _is_member(class_name, name, value):
    if (len(name) > 2 and name[0] == "_" == name[-1]) or name.startswith(f"_{class_name}__"):
        return False
    return not any([_lookup(_type(value), hook) is not _missing for hook in ("__get__", "__set__", "__delete__")])


class _Body(dict):
    """A class body's namespace, which notes the members and numbers those that ask for it."""

    def __init__(self, class_name, next_value):
        self.class_name = class_name
        self.next_value = next_value
        self.members = {}

    def _numbered(self, name, value):
        if _type(value) is not auto:
            return value
        if value.value is _missing:
            next_value = self.get("_generate_next_value_", self.next_value)
            value.value = next_value(name, 1, len(self.members), [*self.members.values()])
        return value.value

    def __setitem__(self, name, value):
        if name in self.members:
            raise TypeError(f"{name!r} already defined as {self[name]!r}")
        if len(name) > 2 and name[0] == "_" == name[-1] and name[1] != "_" != name[-2] and name not in _SETTINGS:
            raise ValueError(f"_sunder_ names, such as {name!r}, are reserved for future Enum use")
        ignored = self.get("_ignore_", ())
        if name in (ignored.replace(",", " ").split() if isinstance(ignored, str) else ignored):
            pass
        elif _type(value) is nonmember:
            value = value.value
        elif _type(value) is member or _is_member(self.class_name, name, value):
            if name in self:
                raise TypeError(f"{name!r} already defined as {self[name]!r}")
            value = value.value if _type(value) is member else value
            if _type(value) is tuple:
                value = (*[self._numbered(name, item) for item in value],)
            value = self.members[name] = self._numbered(name, value)
        dict.__setitem__(self, name, value)


def _data_type(cls):
    """The mixed-in class that makes the members."""
    for ancestor in cls.__mro__:
        makes = (
            _get_field(ancestor, "__new__") is not _missing
            or _get_field(ancestor, "__dataclass_fields__") is not _missing
        )
        if makes and not isinstance(ancestor, EnumType):
            return ancestor


def _member_with(cls, value):
    try:
        return cls._value2member_map_.get(value)
    except TypeError:
        for candidate in cls._member_map_.values():
            if candidate._value_ == value:
                return candidate


def _label(made, name, value):
    for field, content in (("_name_", name), ("_value_", value), ("name", name), ("value", value)):
        _set_field(made, field, content)
    return made


def _add_member(cls, name, value):
    args, data_type = value if _type(value) is tuple else (value,), cls._member_type_
    if data_type is tuple:
        args = (args,)
    new = cls._new_member_
    made = new(cls) if new is object.__new__ else new(cls, *args)
    if not hasattr(made, "_value_"):
        made._value_ = value if data_type is object else data_type(*args)
    _label(made, name, made._value_)
    if _lookup(cls, "__init__") is not object.__init__:
        made.__init__(*args)
    value = made._value_
    earlier = _member_with(cls, value)
    if earlier is None:
        _label(made, name, value)
        if cls._is_listed_(value):
            cls._member_names_.append(name)
        try:
            cls._value2member_map_[value] = made
        except TypeError:
            pass
    else:
        made = earlier
    # An `enum.property` of the same name stays, and gives the member when it is read on the class.
    if _lookup(_type(_lookup(cls, name)), "_shares_name_") is _missing:
        setattr(cls, name, made)
    cls._member_map_[name] = made


def _check_order(cls, names):
    names = [name for name in names if name in cls._member_names_ or name not in cls._member_map_]
    if names != cls._member_names_:
        raise TypeError(f"member order does not match _order_:\n  {cls._member_names_!r}\n  {names!r}")


class EnumType(type):
    @classmethod
    def __prepare__(metaclass, name, bases, **kwargs):
        for base in bases:
            if getattr(base, "_member_map_", None):
                raise TypeError(f"<enum {name!r}> cannot extend {base!r}")
        return _Body(name, getattr(bases[-1], "_generate_next_value_", None) if bases else None)

    def __new__(metaclass, name, bases, body, *, boundary=None, **kwargs):
        if "mro" in body.members:
            raise ValueError("invalid enum member name(s) 'mro'")
        if bases and not isinstance(bases[-1], EnumType):
            raise TypeError(
                "new enumerations should be created as `EnumName([mixin_type, ...] [data_type,] enum_type)`"
            )
        namespace = {key: body[key] for key in body if key not in body.members}
        ignored = namespace.pop("_ignore_", ())
        for key in ignored.replace(",", " ").split() if isinstance(ignored, str) else ignored:
            namespace.pop(key, None)
        namespace.update(_member_map_={}, _member_names_=[], _value2member_map_={})
        if boundary is not None:
            namespace["_boundary_"] = boundary
        order = namespace.pop("_order_", None)
        if "__new__" in namespace:
            namespace["__new_member__"] = namespace.pop("__new__")
        cls = super().__new__(metaclass, name, bases, namespace, **kwargs)
        data_type = cls._member_type_ = _data_type(cls)
        cls._new_member_ = staticmethod(getattr(cls, "__new_member__", data_type.__new__))
        # The enumeration's way of showing a member comes before that of its data type.
        for method in ("__repr__", "__str__", "__format__"):
            if bases and method not in namespace:
                if method != "__repr__" and ReprEnum in bases:
                    plain = method == "__str__" and data_type.__str__ is object.__str__
                    setattr(cls, method, data_type.__repr__ if plain else getattr(data_type, method))
                elif _lookup(cls, method) is _lookup(data_type, method):
                    setattr(cls, method, getattr(bases[-1], method))
        for key in body.members:
            _add_member(cls, key, body.members[key])
        if order is not None:
            _check_order(cls, order.replace(",", " ").split() if isinstance(order, str) else order)
        return cls

    def __call__(cls, value, names=None, *, module=None, qualname=None, type=None, start=1, boundary=None):
        if names is not None:
            return _from_names(cls, value, names, module, qualname, type, start, boundary)
        found = value if _type(value) is cls else _member_with(cls, value)
        if found is None:
            found = cls._missing_(value)
        if found is None:
            raise ValueError(f"{value!r} is not a valid {cls.__qualname__}")
        if not isinstance(found, cls) and not (getattr(cls, "_boundary_", None) == "eject" and isinstance(found, int)):
            raise TypeError(f"error in {cls.__name__}._missing_: returned {found!r} instead of None or a valid member")
        return found

    @property
    def __members__(cls):
        return mappingproxy(cls._member_map_)

    def __dir__(cls):
        names = [
            "__class__",
            "__contains__",
            "__doc__",
            "__getitem__",
            "__init_subclass__",
            "__iter__",
            "__len__",
            "__members__",
            "__module__",
            "__name__",
            "__qualname__",
            *cls._member_names_,
        ]
        return names if cls._member_type_ is object else [*{*names, *dir(cls._member_type_)}]

    def __getitem__(cls, name):
        return cls._member_map_[name]

    def __iter__(cls):
        return iter([cls._member_map_[name] for name in cls._member_names_])

    def __reversed__(cls):
        return reversed([*cls])

    def __len__(cls):
        return len(cls._member_names_)

    def __bool__(cls):
        return True

    def __contains__(cls, candidate):
        if not isinstance(candidate, Enum):
            raise TypeError(f"unsupported operand type(s) for 'in': '{_type_name(candidate)}' and '{_type_name(cls)}'")
        return isinstance(candidate, cls) and candidate._name_ in cls._member_map_

    def __setattr__(cls, name, value):
        if name in cls._member_map_:
            raise AttributeError(f"cannot reassign member {name!r}")
        super().__setattr__(name, value)

    def __delattr__(cls, name):
        if name in cls._member_map_:
            raise AttributeError(f"{cls.__name__!r} cannot delete member {name!r}.")
        super().__delattr__(name)

    def __repr__(cls):
        return f"<{'flag' if issubclass(cls, Flag) else 'enum'} {cls.__name__!r}>"


EnumMeta = EnumType


def _from_names(base, class_name, names, module, qualname, mixin, start, boundary):
    bases = (base,) if mixin is None else (mixin, base)
    body = _type(base).__prepare__(class_name, bases)
    body["__module__"] = module or "__main__"
    body["__qualname__"] = qualname or class_name
    if isinstance(names, str):
        names = names.replace(",", " ").split()
    for entry in names.items() if hasattr(names, "items") else names:
        if isinstance(entry, str):
            entry = entry, body.next_value(entry, start, len(body.members), [*body.members.values()])
        body[entry[0]] = entry[1]
    return _type(base)(class_name, bases, body, boundary=boundary)


class Enum(metaclass=EnumType):
    @staticmethod
    def _generate_next_value_(name, start, count, last_values):
        try:
            return max(last_values) + 1 if last_values else start
        except TypeError:
            numbers = [value for value in last_values if isinstance(value, (int, float))]
            return numbers[-1] + 1 if numbers else start

    @staticmethod
    def _is_listed_(value):
        return True

    @classmethod
    def _missing_(cls, value):
        return None

    def __setattr__(self, name, value):
        if name == "name" or name == "value":
            raise AttributeError(f"<enum 'Enum'> cannot set attribute {name!r}")
        super().__setattr__(name, value)

    def __delattr__(self, name):
        if name == "name" or name == "value":
            raise AttributeError(f"<enum 'Enum'> cannot delete attribute {name!r}")
        super().__delattr__(name)

    def __dir__(self):
        data_type = self._member_type_
        names = {"__class__", "__doc__", "__eq__", "__hash__", "__module__"}
        names.update([name for name in object.__dir__(self) if name[0] != "_" and name not in self._member_map_])
        return [*names.union(("name", "value"), () if data_type is object else dir(data_type))]

    def __repr__(self):
        return f"<{_type_name(self)}.{self._name_}: {self._value_!r}>"

    def __str__(self):
        return f"{_type_name(self)}.{self._name_}"

    def __format__(self, spec):
        return format(str(self), spec)

    def __copy__(self):
        return self

    def __deepcopy__(self, memo):
        return self


ReprEnum = None


class ReprEnum(Enum):  # noqa: F811
    """Its members print as their values do."""


class IntEnum(int, ReprEnum):
    pass


class StrEnum(str, ReprEnum):
    def __new__(cls, *args):
        if len(args) == 1 and not isinstance(args[0], str):
            raise TypeError(f"{args[0]!r} is not a string")
        return str.__new__(cls, *args)

    @staticmethod
    def _generate_next_value_(name, start, count, last_values):
        return name.lower()


def unique(cls):
    aliases = [f"{name} -> {found._name_}" for name, found in cls._member_map_.items() if name != found._name_]
    if aliases:
        raise ValueError(f"duplicate values found in {cls!r}: {', '.join(aliases)}")
    return cls
