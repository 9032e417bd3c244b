"""`__dict__`, `vars` and `dir`."""


@native("attributes::may_have_dict")
def _may_have_dict(obj): ...


@native("attributes::is_fixed_attribute")
def _is_fixed_attribute(obj, name): ...


@native("attributes::adopt_dict")
def _adopt_dict(obj, attributes): ...


def _require_dict(obj):
    if not _may_have_dict(obj):
        raise _no_attribute(obj, "__dict__")


class object:
    @property
    def __dict__(self):
        """Runs once: the dict becomes the object's own attribute of this name."""
        _require_dict(self)
        own = _own_attributes(self)
        return _adopt_dict(self, {name: own[name] for name in own if not _is_fixed_attribute(self, name)})

    def __getstate__(self):
        own = _own_attributes(self)
        slots = {name: own.pop(name) for name in [*own] if _type(_lookup(_type(self), name)) is member_descriptor}
        return (own or None, slots) if slots else own or None

    def __dir__(self):
        names = _class_names(_type(self))
        for name in _own_attributes(self):
            names[name] = None
        if _may_have_dict(self):
            names["__dict__"] = None
        return [*names]


def _class_names(cls):
    return {name: None for ancestor in cls.__mro__ for name in _own_attributes(ancestor)}


class type:
    @property
    def __dict__(cls):
        return mappingproxy(namespace(cls))

    def __dir__(cls):
        return [*_class_names(cls)]


class module:
    @property
    def __dict__(self):
        if _may_have_dict(self):
            return _adopt_dict(self, _own_attributes(self))
        views = _library_state()
        if self not in views:
            views[self] = namespace(self)
        return views[self]

    def __dir__(self):
        own = _get_field(self, "__dir__")
        return [*self.__dict__] if own is _missing else own()


def _needs_compiler(name):
    return NotImplementedError(
        f"{name}() works only where it is called by that name, with no other {name} in the module"
    )


def globals():
    raise _needs_compiler("globals")


def locals():
    raise _needs_compiler("locals")


@facts(reflects="all_names")
def vars(obj=_missing, /):
    if obj is _missing:
        raise _needs_compiler("vars")
    try:
        return obj.__dict__
    except AttributeError:
        pass
    raise TypeError("vars() argument must have __dict__ attribute")


@facts(reflects="all_names")
def dir(obj=_missing, /):
    if obj is _missing:
        raise _needs_compiler("dir")
    return sorted(_special(obj, "__dir__")())


def _sorted_names(mapping):
    return sorted(mapping)


class _MappingView:
    """Reads from whatever mapping `_contents()` gives."""

    __matches_mapping__ = True
    __hash__ = None

    def __iter__(self):
        return iter(self._contents())

    def __reversed__(self):
        return reversed(self._contents())

    def __len__(self):
        return len(self._contents())

    def __eq__(self, other, /):
        return self._contents() == other

    def __or__(self, other, /):
        return self._contents() | other

    def __ror__(self, other, /):
        return other | self._contents()

    def __str__(self):
        return str(self._contents())

    def keys(self):
        return self._contents().keys()

    def values(self):
        return self._contents().values()

    def items(self):
        return self._contents().items()

    def copy(self):
        return self._contents().copy()


class mappingproxy(_MappingView):
    __unlisted__ = True
    __final_class__ = True

    def __init__(self, mapping):
        if _lookup(_type(mapping), "__getitem__") is _missing or isinstance(mapping, (list, tuple)):
            raise TypeError(f"mappingproxy() argument must be a mapping, not {_type_name(mapping)}")
        self._mapping = mapping

    def _contents(self):
        return self._mapping

    def __getitem__(self, key, /):
        return self._mapping[key]

    def __contains__(self, key, /):
        return key in self._mapping

    def get(self, key, default=None, /):
        return self._mapping.get(key, default)

    def __repr__(self):
        return f"mappingproxy({self._mapping!r})"


class namespace(_MappingView):
    """The variables of a module or class, which are not kept in a dict."""

    __unlisted__ = True
    __final_class__ = True

    def __init__(self, owner):
        self._owner = owner

    def _contents(self):
        owner = self._owner
        return (
            {"__name__": owner.__name__, **_own_attributes(owner)} if _type(owner) is module else _own_attributes(owner)
        )

    def get(self, key, default=None, /):
        value = _get_field(self._owner, key) if isinstance(key, str) else _missing
        return default if value is _missing else value

    def __contains__(self, key, /):
        return self.get(key, _missing) is not _missing

    def __getitem__(self, key, /):
        if key not in self:
            raise KeyError(key)
        return self.get(key)

    def __setitem__(self, key, value, /):
        setattr(self._owner, key, value)

    def __delitem__(self, key, /):
        self.pop(key)

    def pop(self, key, default=_missing, /):
        if default is not _missing and key not in self:
            return default
        value = self[key]
        delattr(self._owner, key)
        return value

    def setdefault(self, key, default=None, /):
        if key not in self:
            self[key] = default
        return self[key]

    def update(self, /, *args, **kwargs):
        for key, value in dict(*args, **kwargs).items():
            self[key] = value

    def __repr__(self):
        names = [f"{name!r}: {'{...}' if value is self else repr(value)}" for name, value in self.items()]
        return "{" + ", ".join(names) + "}"

    __str__ = __repr__
