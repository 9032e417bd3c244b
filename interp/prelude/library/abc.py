"""Abstract base classes. The runtime refuses to instantiate a class whose `__abstractmethods__` has any."""


def abstractmethod(function):
    function.__isabstractmethod__ = True
    return function


def update_abstractmethods(cls):
    if isinstance(cls, ABCMeta):
        own = _own_attributes(cls)
        names = [name for name in own if _is_abstract(own[name])]
        for base in cls.__bases__:
            names += [name for name in _own_text(base, "__abstractmethods__", ()) if _is_abstract(_lookup(cls, name))]
        cls.__abstractmethods__ = frozenset(names)
    return cls


class ABCMeta(type):
    # The runtime answers for a class that has no hook and nothing registered.
    __is_abc_meta__ = True

    def __new__(metaclass, name, bases, namespace, /, **kwargs):
        return update_abstractmethods(super().__new__(metaclass, name, bases, namespace, **kwargs))

    def register(cls, subclass):
        if not _inherits(subclass, object):
            raise TypeError("Can only register classes")
        if issubclass(subclass, cls):
            return subclass
        if issubclass(cls, subclass):
            raise RuntimeError("Refusing to create an inheritance cycle")
        # Each ancestor is told too, since a class doesn't know its subclasses.
        for ancestor in cls.__mro__:
            if isinstance(ancestor, ABCMeta):
                ancestor._abc_registry = (*_own_text(ancestor, "_abc_registry", ()), subclass)
        for flag in ("__matches_sequence__", "__matches_mapping__"):
            if _lookup(cls, flag) is True and not _is_builtin_class(subclass):
                setattr(subclass, flag, True)
        return subclass

    def __instancecheck__(cls, obj):
        return _type(obj) is cls or cls.__subclasscheck__(_type(obj))

    def __subclasscheck__(cls, other):
        if not _inherits(other, object):
            raise TypeError("issubclass() arg 1 must be a class")
        verdict = cls.__subclasshook__(other)
        if verdict is not NotImplemented:
            return verdict
        return _inherits(other, cls) or issubclass(other, _own_text(cls, "_abc_registry", ()))


class ABC(metaclass=ABCMeta):  # noqa: B024
    __slots__ = ()


class abstractproperty(property):
    __isabstractmethod__ = True


class abstractclassmethod(classmethod):
    __isabstractmethod__ = True


class abstractstaticmethod(staticmethod):
    __isabstractmethod__ = True
