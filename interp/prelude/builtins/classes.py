"""`object` and `type`."""


class object:
    __doc__ = None

    @native("classes::object_new")
    def __new__(cls, /, *args, **kwargs):
        if not _inherits(cls, object):
            raise TypeError(f"object.__new__(X): X is not a type object ({_type_name(cls)})")
        if _inherits(cls, BaseException) or _lookup(cls, "__new__") is _cannot_create:
            raise TypeError(f"object.__new__({cls.__name__}) is not safe, use {cls.__name__}.__new__()")
        if args or kwargs:
            if cls.__new__ is not object.__new__:
                raise TypeError("object.__new__() takes exactly one argument (the type to instantiate)")
            if _lookup(cls, "__init__") is object.__init__:
                raise TypeError(f"{cls.__name__}() takes no arguments")
        names = _get_field(cls, "__abstractmethods__")
        if names is not _missing and names:
            listed = f"method{'s' if len(names) > 1 else ''} {', '.join(sorted(names))}"
            raise TypeError(f"Can't instantiate abstract class {cls.__name__} with abstract {listed}")
        return _allocate(cls)

    def __init__(self, /, *args, **kwargs):
        if args or kwargs:
            cls = object if _lookup(_type(self), "__init__") is not object.__init__ else _type(self)
            if cls is object or cls.__new__ is object.__new__:
                raise TypeError(f"{cls.__name__}.__init__() takes exactly one argument (the instance to initialize)")

    @classmethod
    def __subclasshook__(cls, other, /):
        return NotImplemented

    def __init_subclass__(cls, /, **kwargs):
        if kwargs:
            raise TypeError(f"{cls.__qualname__}.__init_subclass__() takes no keyword arguments")

    @property
    @native("classes::class_of")
    def __class__(self): ...

    @native("attributes::get_without_hooks")
    def __getattribute__(self, name, /): ...

    @native("attributes::set_without_hooks")
    def __setattr__(self, name, value, /): ...

    @native("attributes::delete_without_hooks")
    def __delattr__(self, name, /): ...

    @native("classes::identity_hash")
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


@native("classes::class_of", effect="none", intrinsic="function.type", reflects="class_of")
def _type(obj): ...


@native("classes::allocate")
def _allocate(cls): ...


@native("classes::plain", intrinsic="function.plain")
def _plain(value):
    """The exact str, list or such that an instance of a subclass wraps; any other value as it is."""
    ...


@native("classes::wrap")
def _wrap(cls, value): ...


@native("classes::inherits", reflects="class_test")
def _inherits(cls, ancestor): ...


@native("classes::is_builtin_class", intrinsic="function.is_builtin_class")
def _is_builtin_class(cls): ...


@native("classes::change_class")
def _change_class(instance, cls): ...


@native("classes::new_class")
def _new_class(metaclass, name, bases, ancestors, namespace, slots): ...


@native("classes::fill_cell")
def _fill_cell(cell, cls): ...


@native("classes::id")
def id(obj, /): ...


def _type_name(obj):
    return _type(obj).__name__


def _cannot_create(cls, /, *args, **kwargs):
    raise TypeError(f"cannot create '{cls.__name__}' instances")


def _own_text(cls, name, default):
    """In a built-in class, anything but a str under this name is meant for its instances."""
    value = _get_field(cls, name)
    return default if value is _missing or (_is_builtin_class(cls) and _type(value) is not str) else value


class type:
    @native("classes::type_new", intrinsic="new.type")
    def __new__(metaclass, name=_missing, bases=_missing, namespace=_missing, /, **kwargs):
        if namespace is _missing:
            if kwargs and bases is _missing:
                raise TypeError("type() takes no keyword arguments")
            raise TypeError("type() takes 1 or 3 arguments")
        for position, value, wanted in ((1, name, str), (2, bases, tuple), (3, namespace, dict)):
            if not isinstance(value, wanted):
                raise TypeError(
                    f"type.__new__() argument {position} must be {wanted.__name__}, not {_type_name(value)}"
                )
        winner = _most_derived(metaclass, bases)
        if winner is not metaclass and winner.__new__ is not type.__new__:
            return winner.__new__(winner, name, bases, namespace, **kwargs)
        return _make_class(winner, name, _plain(bases), {**namespace}, kwargs)

    def __init__(cls, /, *args, **kwargs):
        pass

    def __call__(cls, /, *args, **kwargs):
        instance = cls.__new__(cls, *args, **kwargs)
        if _inherits(_type(instance), cls):
            result = _special(instance, "__init__")(*args, **kwargs)
            if result is not None:
                raise TypeError(f"__init__() should return None, not '{_type_name(result)}'")
        return instance

    @property
    @native("classes::name")
    def __name__(cls): ...

    @property
    def __qualname__(cls):
        return _own_text(cls, "__qualified__", cls.__name__)

    @property
    def __module__(cls):
        return _own_text(cls, "__module__", "builtins")

    @property
    def __doc__(cls):
        return _own_text(cls, "__doc__", None)

    @property
    def __annotations__(cls):
        if _is_builtin_class(cls):
            raise AttributeError(f"type object '{cls.__name__}' has no attribute '__annotations__'")
        if _get_field(cls, "__annotations__") is _missing:
            object.__setattr__(cls, "__annotations__", {})
        return _get_field(cls, "__annotations__")

    @property
    def __base__(cls):
        return None if cls is object else _widest_base(cls.__bases__)

    @classmethod
    def __prepare__(metaclass, /, *args, **kwargs):
        return {}

    def __subclasses__(cls):
        if not _asks_for_subclasses():
            raise NotImplementedError("__subclasses__() works only in a program that mentions it")
        if not _is_builtin_class(cls):
            return [*_own_text(cls, "__derived__", ())]
        listed = _own_attributes(_builtins_module()).items()
        built_in = [other for name, other in listed if _inherits(other, cls) and other.__name__ == name]
        return [other for other in built_in if cls in other.__bases__] + _library_state().get(("derived", cls), [])

    @property
    @native("classes::mro")
    def __mro__(cls): ...

    @property
    @native("classes::bases")
    def __bases__(cls): ...

    def mro(cls):
        return [*cls.__mro__]

    def __instancecheck__(cls, obj, /):
        return _inherits(_type(obj), cls)

    def __subclasscheck__(cls, other, /):
        if not _inherits(other, object):
            raise TypeError("issubclass() arg 1 must be a class")
        return _inherits(other, cls)


def _has_methods(cls, *names):
    """The answer of a `__subclasshook__` that wants these."""
    for name in names:
        method = _lookup(cls, name)
        if method is _missing or method is None:
            return NotImplemented
    return True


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


@native(
    "classes::isinstance",
    effect="none",
    result="bool",
    intrinsic="function.isinstance",
    closed="isinstance",
    reflects="class_test",
)
def isinstance(obj, wanted, /):
    complaint = "isinstance() arg 2 must be a type, a tuple of types, or a union"
    return _check_each(obj, wanted, isinstance, "__instancecheck__", complaint)


@native("classes::issubclass", effect="none", result="bool", reflects="class_test")
def issubclass(cls, wanted, /):
    complaint = "issubclass() arg 2 must be a class, a tuple of classes, or a union"
    return _check_each(cls, wanted, issubclass, "__subclasscheck__", complaint)
