"""`object`, `type`, and the making of classes."""


class object:
    __doc__ = None

    def __new__(cls, /, *args, **kwargs):
        return _allocate(cls)

    def __init__(self, /, *args, **kwargs):
        if (args or kwargs) and _lookup(_type(self), "__init__") is not object.__init__:
            raise TypeError("object.__init__() takes exactly one argument (the instance to initialize)")

    def __init_subclass__(cls, /, **kwargs):
        if kwargs:
            raise TypeError(f"{cls.__qualname__}.__init_subclass__() takes no keyword arguments")

    @property
    @native("builtins::classes::class_of")
    def __class__(self): ...

    @native("builtins::attributes::get_without_hooks")
    def __getattribute__(self, name, /): ...

    @native("builtins::attributes::set_without_hooks")
    def __setattr__(self, name, value, /): ...

    @native("builtins::attributes::delete_without_hooks")
    def __delattr__(self, name, /): ...

    @native("builtins::classes::identity_hash")
    def __hash__(self): ...

    def __eq__(self, other, /):
        return True if self is other else NotImplemented

    def __ne__(self, other, /):
        equal = _special(self, "__eq__")(other)
        return equal if equal is NotImplemented else not equal

    def __lt__(self, other, /):
        return NotImplemented

    __le__ = __lt__
    __gt__ = __lt__
    __ge__ = __lt__


@native("builtins::classes::class_of")
def _type(obj): ...


@native("builtins::classes::allocate")
def _allocate(cls): ...


@native("builtins::classes::plain")
def _plain(value):
    """The exact str, list or such that an instance of a subclass wraps; any other value as it is."""
    ...


@native("builtins::classes::wrap")
def _wrap(cls, value): ...


@native("builtins::classes::inherits")
def _inherits(cls, ancestor): ...


@native("builtins::classes::is_builtin_class")
def _is_builtin_class(cls): ...


@native("builtins::classes::change_class")
def _change_class(instance, cls): ...


@native("builtins::classes::new_class")
def _new_class(metaclass, name, bases, ancestors, namespace, slots): ...


@native("builtins::classes::fill_cell")
def _fill_cell(cell, cls): ...


@native("builtins::classes::id")
def id(obj, /): ...


def _type_name(obj):
    return _type(obj).__name__


class type:
    __module__ = "builtins"

    @native("builtins::classes::type_new")
    def __new__(metaclass, name=_missing, bases=_missing, namespace=_missing, /, **kwargs):
        if namespace is _missing:
            raise TypeError("type() takes 1 or 3 arguments")
        return _make_class(metaclass, name, bases, {**namespace}, kwargs)

    def __init__(cls, /, *args, **kwargs):
        pass

    def __call__(cls, /, *args, **kwargs):
        new = cls.__new__
        if new is object.__new__ and (args or kwargs) and _lookup(cls, "__init__") is object.__init__:
            raise TypeError(f"{cls.__name__}() takes no arguments")
        instance = new(cls, *args, **kwargs)
        if _inherits(_type(instance), cls):
            result = _special(instance, "__init__")(*args, **kwargs)
            if result is not None:
                raise TypeError(f"__init__() should return None, not '{_type_name(result)}'")
        return instance

    @property
    @native("builtins::classes::name")
    def __name__(cls): ...

    @property
    def __qualname__(cls):
        name = _lookup(cls, "__qualname__")
        return name if _type(name) is str else cls.__name__

    @property
    @native("builtins::classes::mro")
    def __mro__(cls): ...

    @property
    @native("builtins::classes::bases")
    def __bases__(cls): ...

    def mro(cls):
        return [*cls.__mro__]

    def __instancecheck__(cls, obj, /):
        return _inherits(_type(obj), cls)

    def __subclasscheck__(cls, other, /):
        if not _inherits(other, object):
            raise TypeError("issubclass() arg 1 must be a class")
        return _inherits(other, cls)


def _most_derived(metaclass, bases):
    for base in bases:
        other = _type(base)
        if _inherits(other, metaclass):
            metaclass = other
        elif not _inherits(metaclass, other):
            raise TypeError(
                "metaclass conflict: the metaclass of a derived class must be a (non-strict) subclass "
                "of the metaclasses of all its bases"
            )
    return metaclass


def _build_class(body, name, /, *bases, metaclass=type, **kwargs):
    listed = []
    for base in bases:
        if _inherits(base, object) or not hasattr(base, "__mro_entries__"):
            listed.append(base)
        else:
            listed += base.__mro_entries__(bases)
    bases = _list_to_tuple(listed)
    if _inherits(metaclass, type):
        metaclass = _most_derived(metaclass, bases)
    prepare = getattr(metaclass, "__prepare__", None)
    namespace = {} if prepare is None else prepare(name, bases, **kwargs)
    cell = body(namespace)
    if cell is not None:
        namespace["__classcell__"] = cell
    if metaclass is type:
        return _make_class(type, name, bases, namespace, kwargs)
    cls = metaclass(name, bases, namespace, **kwargs)
    _fill_cell(cell, cls)
    return cls


def _linearize(bases):
    """The C3 order of the ancestors."""
    if len(bases) == 1:
        return bases[0].__mro__
    chains = [[*base.__mro__] for base in bases]
    chains.append([*bases])
    order = []
    while chains:
        for chain in chains:
            head = chain[0]
            if not [other for other in chains if head in other[1:]]:
                break
        else:
            names = ", ".join({chain[0].__name__: None for chain in chains})
            raise TypeError(f"Cannot create a consistent method resolution\norder (MRO) for bases {names}")
        order.append(head)
        chains = [chain[1:] if chain[0] is head else chain for chain in chains]
        chains = [chain for chain in chains if chain]
    return order


def _all_slots(namespace, ancestors):
    """Every name that instances may have, or None if they may have any."""
    if "__slots__" not in namespace:
        return None
    names = []
    for attributes in [namespace] + [_own_attributes(cls) for cls in ancestors if not _is_builtin_class(cls)]:
        if "__slots__" not in attributes:
            return None
        slots = attributes["__slots__"]
        names += [slots] if _type(slots) is str else slots
    return None if "__dict__" in names or BaseException in ancestors else names


def _make_class(metaclass, name, bases, namespace, kwargs):
    """Takes over `namespace`, an exact dict."""
    for base in bases:
        if not _inherits(base, object):
            raise TypeError("bases must be types")
        if _lookup(base, "__final_class__") is True:
            raise TypeError(f"type '{base.__name__}' is not an acceptable base type")
    bases = bases or (object,)
    ancestors = _linearize(bases)
    cell = None
    if "__classcell__" in namespace:
        cell = namespace["__classcell__"]
        del namespace["__classcell__"]
    for key, value in (("__qualname__", name), ("__module__", "__main__"), ("__doc__", None)):
        if key not in namespace:
            namespace[key] = value
    if "__eq__" in namespace and "__hash__" not in namespace:
        namespace["__hash__"] = None
    for key in ("__new__", "__init_subclass__", "__class_getitem__"):
        if key in namespace and _type(namespace[key]) is function:
            namespace[key] = (staticmethod if key == "__new__" else classmethod)(namespace[key])
    cls = _new_class(_most_derived(metaclass, bases), name, bases, ancestors, namespace, _all_slots(namespace, ancestors))
    _fill_cell(cell, cls)
    for key in namespace:
        set_name = _special(namespace[key], "__set_name__")
        if set_name is not _missing:
            set_name(cls, key)
    _get_through_super(cls, cls, "__init_subclass__")(**kwargs)
    return cls


def _delete_name(namespace, name):
    if name not in namespace:
        raise NameError(f"name '{name}' is not defined")
    del namespace[name]


def _check_each(subject, wanted, check, hook, complaint):
    if _inherits(_type(wanted), tuple):
        for each in wanted:
            if check(subject, each):
                return True
        return False
    method = _special(wanted, hook)
    if method is _missing:
        raise TypeError(complaint)
    return _truth(method(subject))


@native("builtins::classes::isinstance")
def isinstance(obj, wanted, /):
    complaint = "isinstance() arg 2 must be a type, a tuple of types, or a union"
    return _check_each(obj, wanted, isinstance, "__instancecheck__", complaint)


@native("builtins::classes::issubclass")
def issubclass(cls, wanted, /):
    complaint = "issubclass() arg 2 must be a class, a tuple of classes, or a union"
    return _check_each(cls, wanted, issubclass, "__subclasscheck__", complaint)
