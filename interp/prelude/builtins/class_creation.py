"""What a `class` statement does."""


@native("reflection::asks_for_subclasses")
def _asks_for_subclasses(): ...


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


def _build_class(body, name, /, *written, metaclass=_missing, **kwargs):
    bases, replaced = (), False
    for base in written:
        if _inherits(base, object) or not hasattr(base, "__mro_entries__"):
            bases += (base,)
            continue
        entries, replaced = base.__mro_entries__(written), True
        if not isinstance(entries, tuple):
            raise TypeError("__mro_entries__ must return a tuple")
        bases += entries
    if metaclass is _missing:
        metaclass = _type(bases[0]) if bases else type
    if _inherits(metaclass, object):
        metaclass = _most_derived(metaclass, bases)
    prepare = None if metaclass is type else getattr(metaclass, "__prepare__", None)
    namespace = {} if prepare is None else prepare(name, bases, **kwargs)
    cell = body(namespace)
    if cell is not None:
        namespace["__classcell__"] = cell
    if replaced:
        namespace["__orig_bases__"] = written
    if metaclass is type:
        return _make_class(type, name, bases, namespace, kwargs)
    cls = metaclass(name, bases, namespace, **kwargs)
    _fill_cell(cell, cls)
    return cls


@native("plain_class::is_plain_base")
def _is_plain_base(base): ...


@native("plain_class::finish")
def _finish_plain_class(name, base, namespace, cell):
    if cell is not None:
        namespace["__classcell__"] = cell
    return _make_class(type, name, (base,), namespace, {})


def _build_plain_class(body, name, base=object):
    """Most classes need none of the general protocol, and a small firmware leaves it out."""
    if not _is_plain_base(base):
        return _build_class(body, name, base)
    namespace = {}
    return _finish_plain_class(name, base, namespace, body(namespace))


def _is_among(cls, classes):
    """By identity, since a metaclass may define equality."""
    for other in classes:
        if other is cls:
            return True
    return False


def _linearize(bases):
    """The C3 order of the ancestors."""
    if len(bases) == 1:
        return bases[0].__mro__
    for position in range(len(bases)):
        if _is_among(bases[position], bases[position + 1 :]):
            raise TypeError(f"duplicate base class {bases[position].__name__}")
    chains = [base.__mro__ for base in bases] + [bases]
    order = []
    while chains:
        for chain in chains:
            head = chain[0]
            if not [other for other in chains if _is_among(head, other[1:])]:
                break
        else:
            names = ", ".join({chain[0].__name__: None for chain in chains})
            raise TypeError(f"Cannot create a consistent method resolution\norder (MRO) for bases {names}")
        order.append(head)
        chains = [chain[1:] if chain[0] is head else chain for chain in chains]
        chains = [chain for chain in chains if chain]
    return order


def _slot_names(class_name, slots):
    """As attributes are named, without the two that are no slots."""
    names = []
    for name in (slots,) if isinstance(slots, str) else slots:
        if not isinstance(name, str):
            raise TypeError(f"__slots__ items must be strings, not '{_type_name(name)}'")
        if not name.isidentifier():
            raise TypeError("__slots__ must be identifiers")
        if name[:2] == "__" and name[-2:] != "__":
            name = f"_{class_name.lstrip('_')}{name}"
        if name != "__dict__" and name != "__weakref__":
            names.append(name)
    return names


def _is_python_in_cpython(cls):
    """Such a class of the library, `Counter` for one, mixes with others as a script's class does."""
    is_in_library = _own_text(cls, "__module__", "builtins") != "builtins"
    return (
        is_in_library and _get_field(cls, "__new__") is _missing and cls.__name__ not in ("OrderedDict", "defaultdict")
    )


def _layout(cls):
    """The nearest ancestor that adds to what CPython stores in an instance."""
    for ancestor in cls.__mro__:
        if _is_builtin_class(ancestor):
            if _is_python_in_cpython(ancestor):
                continue
            return BaseException if _inherits(ancestor, BaseException) else ancestor
        if _slot_names("", _own_text(ancestor, "__slots__", ())):
            return ancestor


def _widest_base(bases):
    widest = bases[0]
    for base in bases[1:]:
        if not _inherits(_layout(widest), _layout(base)):
            if not _inherits(_layout(base), _layout(widest)):
                raise TypeError("multiple bases have instance lay-out conflict")
            widest = base
    return widest


def _add_slots(class_name, namespace, ancestors):
    """Gives every name that instances may have, or None if they may have any."""
    slots = namespace["__slots__"]
    names = _slot_names(class_name, slots)
    for name in names:
        if name in namespace and _type(namespace[name]) is not member_descriptor:
            raise ValueError(f"'{name}' in __slots__ conflicts with class variable")
        namespace[name] = _new_slot(name)
    is_open = "__dict__" in slots
    for cls in ancestors:
        if names and (cls is int or cls is tuple or cls is bytes):
            raise TypeError(f"nonempty __slots__ not supported for subtype of '{cls.__name__}'")
    for cls in ancestors:
        inherited = _own_text(cls, "__slots__", None)
        if cls is BaseException or (not _is_builtin_class(cls) and (inherited is None or "__dict__" in inherited)):
            return None
        names += _slot_names(cls.__name__, inherited or ())
    return None if is_open else names


def _note_subclass(cls):
    """This keeps the class alive, so it is done only for a program that will ask."""
    for base in cls.__bases__:
        if _is_builtin_class(base):
            _library_state().setdefault(("derived", base), []).append(cls)
        else:
            object.__setattr__(base, "__derived__", (*_own_text(base, "__derived__", ()), cls))


def _take(namespace, name, default):
    if name in namespace:
        default = namespace[name]
        del namespace[name]
    return default


def _make_class(metaclass, name, bases, namespace, kwargs):
    """Takes over `namespace`, an exact dict."""
    for base in bases:
        if not _inherits(base, object):
            raise TypeError("bases must be types")
        if _lookup(base, "__final_class__") is True:
            raise TypeError(f"type '{base.__name__}' is not an acceptable base type")
    if _lookup(metaclass, "mro") is not _lookup(type, "mro"):
        raise NotImplementedError("a metaclass can't replace mro()")
    bases = bases or (object,)
    _widest_base(bases)
    ancestors = _linearize(bases)
    cell = _take(namespace, "__classcell__", None)
    qualified = namespace["__qualified__"] = _take(namespace, "__qualname__", name)
    if not isinstance(qualified, str):
        raise TypeError(f"type __qualname__ must be a str, not {_type_name(qualified)}")
    slots = _add_slots(name, namespace, ancestors) if "__slots__" in namespace else None
    for key, value in (("__module__", "__main__"), ("__doc__", None)):
        if key not in namespace:
            namespace[key] = value
    if "__eq__" in namespace and "__hash__" not in namespace:
        namespace["__hash__"] = None
    for key in ("__new__", "__init_subclass__", "__class_getitem__"):
        if key in namespace and _type(namespace[key]) is function:
            namespace[key] = (staticmethod if key == "__new__" else classmethod)(namespace[key])
    cls = _new_class(metaclass, name, bases, ancestors, namespace, slots)
    _fill_cell(cell, cls)
    if _asks_for_subclasses():
        _note_subclass(cls)
    for key in namespace:
        set_name = _special(namespace[key], "__set_name__")
        if set_name is not _missing:
            try:
                set_name(cls, key)
            except (BudgetError, MemoryError):
                raise
            except Exception as error:
                what = f"'{_type_name(namespace[key])}' instance {key!r} in '{name}'"
                raise RuntimeError(f"Error calling __set_name__ on {what}") from error
    _get_through_super(cls, cls, "__init_subclass__")(**kwargs)
    return cls


def _set_class(instance, cls):
    old = _type(instance)
    if not _is_builtin_class(old) and not _is_builtin_class(cls):
        if _inherits(instance, object):
            raise TypeError("changing the metaclass of a class is not supported")
        if _layout(old) is not _layout(cls) and getattr(old, "__slots__", old) != getattr(cls, "__slots__", cls):
            raise TypeError(f"__class__ assignment: '{cls.__name__}' object layout differs from '{old.__name__}'")
    _change_class(instance, cls)


def _delete_name(namespace, name):
    if name not in namespace:
        raise NameError(f"name '{name}' is not defined", name=name)
    del namespace[name]
