"""Attribute access that may run script code."""


@native("builtins::attributes::special")
def _special(obj, name):
    """The special method of the object's class, bound to it, or `_missing`."""
    ...


@native("builtins::attributes::lookup")
def _lookup(cls, name):
    """What the class or an ancestor stores under the name, or `_missing`."""
    ...


@native("builtins::attributes::own_attributes")
def _own_attributes(obj): ...


@native("builtins::attributes::set_field")
def _set_field(instance, name, value=_missing): ...


@native("builtins::attributes::part")
def _part(obj, position): ...


@native("builtins::attributes::bind")
def _bind(function, receiver): ...


@native("builtins::attributes::library_state")
def _library_state(): ...


@native("builtins::attributes::getattr")
def getattr(obj, name, default=_missing, /):
    try:
        return getattr(obj, name)
    except AttributeError:
        return default


@native("builtins::attributes::hasattr")
def hasattr(obj, name, /):
    try:
        getattr(obj, name)
    except AttributeError:
        return False
    return True


@native("builtins::attributes::setattr")
def setattr(obj, name, value, /): ...


@native("builtins::attributes::delattr")
def delattr(obj, name, /): ...


def _get_hooked(obj, name):
    try:
        return _special(obj, "__getattribute__")(name)
    except AttributeError:
        fallback = _special(obj, "__getattr__")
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


def _replace_special(instance, name, value):
    """Assignment to `__class__` or `__dict__`."""
    if name == "__class__":
        _change_class(instance, value)
        return
    fields = {**value}
    for field in _own_attributes(instance):
        _set_field(instance, field)
    for field in fields:
        _set_field(instance, field, fields[field])


class super:
    def __init__(self, cls=_missing, receiver=None, /):
        if cls is _missing:
            raise RuntimeError("super(): no arguments")
        self._class = cls
        self._receiver = receiver

    def __getattribute__(self, name):
        if name == "__class__":
            return super
        own = object.__getattribute__
        return _get_through_super(own(self, "_class"), own(self, "_receiver"), name)


@native("builtins::attributes::get_through_super")
def _get_through_super(cls, receiver, name): ...


# The runtime reads the function in these three as their first field.


class staticmethod:
    def __init__(self, function, /):
        self.__func__ = function

    def __get__(self, instance, owner=None):
        return self.__func__

    def __call__(self, /, *args, **kwargs):
        return self.__func__(*args, **kwargs)


class classmethod:
    def __init__(self, function, /):
        self.__func__ = function

    def __get__(self, instance, owner=None):
        return _bind(self.__func__, _type(instance) if owner is None else owner)


class property:
    _name = None

    def __init__(self, fget=None, fset=None, fdel=None, doc=None):
        self.fget = fget
        self.fset = fset
        self.fdel = fdel
        if doc is not None:
            self.__doc__ = doc

    @property
    def __doc__(self):
        return getattr(self.fget, "__doc__", None)

    def __set_name__(self, owner, name):
        self._name = name

    def _lacks(self, instance, what):
        name = "" if self._name is None else f" '{self._name}'"
        return AttributeError(f"property{name} of '{_type(instance).__qualname__}' object has no {what}")

    def __get__(self, instance, owner=None):
        if instance is None:
            return self
        if self.fget is None:
            raise self._lacks(instance, "getter")
        return self.fget(instance)

    def __set__(self, instance, value):
        if self.fset is None:
            raise self._lacks(instance, "setter")
        self.fset(instance, value)

    def __delete__(self, instance):
        if self.fdel is None:
            raise self._lacks(instance, "deleter")
        self.fdel(instance)

    def getter(self, fget):
        return _type(self)(fget, self.fset, self.fdel)

    def setter(self, fset):
        return _type(self)(self.fget, fset, self.fdel)

    def deleter(self, fdel):
        return _type(self)(self.fget, self.fset, fdel)
