"""The built-in descriptors. The runtime reads the function in the first three as their first field."""


def _is_abstract(function):
    return _truth(getattr(function, "__isabstractmethod__", False))


def _from_wrapped(self, name):
    if name == "__wrapped__":
        return self.__func__
    if name == "__isabstractmethod__":
        return _is_abstract(self.__func__)
    if name in ("__name__", "__qualname__", "__module__", "__annotations__"):
        return getattr(self.__func__, name)
    raise _no_attribute(self, name)


def _wrapper_repr(self):
    return f"<{_type_name(self)}({self.__func__!r})>"


class staticmethod:
    __getattr__ = _from_wrapped
    __repr__ = _wrapper_repr

    def __init__(self, function, /):
        self.__func__ = function

    @property
    def __doc__(self):
        return self.__func__.__doc__

    def __get__(self, instance, owner=None):
        return self.__func__

    def __call__(self, /, *args, **kwargs):
        return self.__func__(*args, **kwargs)


class classmethod:
    __getattr__ = _from_wrapped
    __repr__ = _wrapper_repr

    def __init__(self, function, /):
        self.__func__ = function

    @property
    def __doc__(self):
        return self.__func__.__doc__

    def __get__(self, instance, owner=None):
        owner = _type(instance) if owner is None else owner
        get = _special(self.__func__, "__get__")
        return _bind(self.__func__, owner) if get is _missing else get(owner, owner)


class property:
    _name = None
    _doc = None

    def __init__(self, fget=None, fset=None, fdel=None, doc=None):
        self.fget = fget
        self.fset = fset
        self.fdel = fdel
        if doc is not None:
            self._doc = doc

    @property
    def __doc__(self):
        return self._doc if self._doc is not None or self.fget is None else self.fget.__doc__

    @property
    def __isabstractmethod__(self):
        return _is_abstract(self.fget) or _is_abstract(self.fset) or _is_abstract(self.fdel)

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
        return _type(self)(fget, self.fset, self.fdel, self._doc)

    def setter(self, fset):
        return _type(self)(self.fget, fset, self.fdel, self._doc)

    def deleter(self, fdel):
        return _type(self)(self.fget, self.fset, fdel, self._doc)


def _new_slot(name):
    slot = _allocate(member_descriptor)
    slot.__name__ = name
    return slot


class member_descriptor:
    """What a class holds for a name in its `__slots__`. The runtime goes straight to the field."""

    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create

    def __set_name__(self, owner, name):
        if not hasattr(self, "__objclass__"):
            self.__objclass__ = owner

    def _check(self, instance):
        if not _inherits(_type(instance), self.__objclass__):
            raise TypeError(
                f"descriptor '{self.__name__}' for '{self.__objclass__.__name__}' objects "
                f"doesn't apply to a '{_type_name(instance)}' object"
            )

    def __get__(self, instance, owner=None):
        if instance is None:
            return self
        self._check(instance)
        value = _get_field(instance, self.__name__)
        if value is _missing:
            raise _no_attribute(instance, self.__name__)
        return value

    def __set__(self, instance, value):
        self._check(instance)
        _set_field(instance, self.__name__, value)

    def __delete__(self, instance):
        self._check(instance)
        if _get_field(instance, self.__name__) is _missing:
            raise AttributeError(self.__name__)
        _set_field(instance, self.__name__)

    def __repr__(self):
        return f"<member '{self.__name__}' of '{self.__objclass__.__name__}' objects>"
