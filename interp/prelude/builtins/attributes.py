"""Attribute access that may run script code."""


@native("attributes::special", intrinsic="function.special")
def _special(obj, name):
    """The special method of the object's class, bound to it, or `_missing`."""
    ...


@native("attributes::lookup", intrinsic="function.lookup", reflects="class_test")
def _lookup(cls, name):
    """What the class or an ancestor stores under the name, or `_missing`."""
    ...


@native("attributes::own_attributes", reflects="own_names")
def _own_attributes(obj): ...


@native("attributes::set_field")
def _set_field(instance, name, value=_missing): ...


@native("attributes::get_field")
def _get_field(obj, name):
    """What the object holds itself under the name, or `_missing`."""
    ...


@native("attributes::part")
def _part(obj, position): ...


@native("attributes::bind")
def _bind(function, receiver): ...


@native("attributes::library_state")
def _library_state(): ...


@native("attributes::getattr", reflects="lookup")
def getattr(obj, name, default=_missing, /):
    try:
        return getattr(obj, name)
    except AttributeError:
        return default


@native("attributes::hasattr", reflects="lookup")
def hasattr(obj, name, /):
    try:
        getattr(obj, name)
    except AttributeError:
        return False
    return True


@native("attributes::setattr")
def setattr(obj, name, value, /): ...


@native("attributes::delattr")
def delattr(obj, name, /): ...


def _no_attribute(obj, name):
    return AttributeError(f"'{_type_name(obj)}' object has no attribute '{name}'", name=name, obj=obj)


def _get_hooked(obj, name):
    try:
        return _special(obj, "__getattribute__")(name)
    except AttributeError:
        fallback = (_get_field if _type(obj) is module else _special)(obj, "__getattr__")
        if fallback is _missing:
            raise
    return fallback(name)


def _call_hook(obj, hook, *args):
    _special(obj, hook)(*args)


def _call_special(obj, /, *args, **kwargs):
    return _special(obj, "__call__")(*args, **kwargs)


def _get_descriptor(descriptor, instance, owner):
    return _special(descriptor, "__get__")(instance, owner)


def _set_descriptor(descriptor, *args):
    name = "__set__" if len(args) == 2 else "__delete__"
    method = _special(descriptor, name)
    if method is _missing:
        raise AttributeError(name)
    method(*args)


def _set_checked(obj, name, value=_missing):
    """Assigns or deletes one of the few attributes that are more than a stored value."""
    if name == "__class__":
        if value is _missing:
            raise TypeError("can't delete __class__ attribute")
        if not _inherits(value, object):
            raise TypeError(f"__class__ must be set to a class, not '{_type_name(value)}' object")
        _set_class(obj, value)
    elif _inherits(obj, object):
        if name == "__bases__":
            raise TypeError("assigning to __bases__ is not supported")
        raise AttributeError(f"attribute '{name}' of 'type' objects is not writable")
    elif name == "__dict__":
        _require_dict(obj)
        if value is not _missing and not isinstance(value, dict):
            raise TypeError(f"__dict__ must be set to a dictionary, not a '{_type_name(value)}'")
        _adopt_dict(obj, {} if value is _missing else value)
    else:
        _set_on_exception(obj, name, value)


class super:
    def __init__(self, cls=_missing, receiver=None, /):
        if cls is _missing:
            raise RuntimeError("super(): no arguments")
        if not _inherits(cls, object):
            raise TypeError(f"super() argument 1 must be a type, not {_type_name(cls)}")
        owner = None if receiver is None else receiver if _inherits(receiver, cls) else _type(receiver)
        if owner is not None and not _inherits(owner, cls):
            raise TypeError("super(type, obj): obj must be an instance or subtype of type")
        self.__thisclass__ = cls
        self.__self__ = receiver
        self.__self_class__ = owner

    def __getattribute__(self, name):
        receiver = _get_field(self, "__self__")
        if (
            receiver is None
            or receiver is _missing
            or name in ("__class__", "__thisclass__", "__self__", "__self_class__")
        ):
            return object.__getattribute__(self, name)
        return _get_through_super(_get_field(self, "__thisclass__"), receiver, name)

    def __repr__(self):
        owner = self.__self_class__
        receiver = "NULL" if owner is None else f"<{owner.__name__} object>"
        return f"<super: <class '{self.__thisclass__.__name__}'>, {receiver}>"


@native("attributes::get_through_super")
def _get_through_super(cls, receiver, name): ...
