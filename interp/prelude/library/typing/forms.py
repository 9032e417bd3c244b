"""Type hints. They check nothing, and are made as cheaply as their reprs and `get_args` allow."""

TYPE_CHECKING = False
Text = str


def _as_type(arg):
    if isinstance(arg, str):
        return ForwardRef(arg)
    return NoneType if arg is None else [_as_type(item) for item in arg] if _type(arg) is list else arg


class _Hint:
    def __or__(self, other):
        return Union[self, other]

    def __ror__(self, other):
        return Union[other, self]


class ForwardRef(_Hint):
    def __init__(self, text):
        self.__forward_arg__ = text

    def __eq__(self, other):
        return self.__forward_arg__ == other.__forward_arg__ if _type(other) is ForwardRef else NotImplemented

    def __hash__(self):
        return hash(self.__forward_arg__)

    def __repr__(self):
        return f"ForwardRef({self.__forward_arg__!r})"


class TypeVar(_Hint):
    def __init__(self, name, *constraints, bound=None, covariant=False, contravariant=False):
        self.__name__, self.__constraints__, self.__bound__ = name, constraints, bound and _as_type(bound)
        self.__covariant__, self.__contravariant__ = covariant, contravariant

    def __typing_subst__(self, arg):
        return arg

    def __repr__(self):
        return ("+" if self.__covariant__ else "-" if self.__contravariant__ else "~") + self.__name__


class ParamSpec(TypeVar):
    args = kwargs = property(_itself)


class TypeVarTuple(TypeVar):
    def __iter__(self):
        yield Unpack[self]

    def __repr__(self):
        return self.__name__


class NewType(_Hint):
    def __init__(self, name, tp):
        self.__name__, self.__supertype__ = name, tp

    def __call__(self, value):
        return value

    def __repr__(self):
        return f"__main__.{self.__name__}"


def _with_types(values):
    """`Literal[1]` and `Literal[True]` differ."""
    return [(value, _type(value)) for value in values]


class _GenericAlias(_Hint, GenericAlias):
    """`form[args]`, where the form is a `_Form` or a generic class."""

    def __init__(self, form, args):
        self._form = form
        self.__args__ = args

    @property
    def __origin__(self):
        return self.__args__[0] if self._form is Annotated else _origin_of(self._form)

    @property
    def __metadata__(self):
        if self._form is not Annotated:
            raise _no_attribute(self, "__metadata__")
        return self.__args__[1:]

    def __getattr__(self, name):
        if name == "__name__" or (name == "_name" and _type(self._form) is _Form):
            is_optional = self._form is Union and len(self.__args__) == 2 and NoneType in self.__args__
            return "Optional" if is_optional else self._form.__name__
        if name[:2] == "__":
            raise _no_attribute(self, name)
        return getattr(self.__origin__, name)

    def __call__(self, /, *args, **kwargs):
        if self._form in (List, Dict, Tuple, Set, FrozenSet, Type):
            raise TypeError(f"Type {self.__name__} cannot be instantiated; use {self.__origin__.__name__}() instead")
        made = self.__origin__(*args, **kwargs)
        if _inherits(self._form, Generic):
            try:
                made.__orig_class__ = self
            except AttributeError:
                pass
        return made

    def __getitem__(self, values):
        return self._form[_with_variables(self, values)]

    def __mro_entries__(self, bases):
        origin = self.__origin__
        later = bases[[base is self for base in bases].index(True) + 1 :]
        if origin is Generic:
            is_implied = Protocol in bases or any([isinstance(base, _GenericAlias) for base in later])
            return () if is_implied else (Generic,)
        if _inherits(origin, Generic) or any(
            [isinstance(base, _GenericAlias) or _inherits(base, Generic) for base in later]
        ):
            return (origin,)
        return origin, Generic

    def __instancecheck__(self, obj):
        return self.__subclasscheck__(_type(obj))

    def __subclasscheck__(self, cls):
        if self._form is not Union:
            raise TypeError("Subscripted generics cannot be used with class and instance checks")
        return issubclass(cls, self.__args__)

    def __eq__(self, other):
        if self._form is Union and get_origin(other) in (Union, UnionType):
            return {*self.__args__} == {*other.__args__}
        if self._form is Literal and get_origin(other) is Literal:
            return {*_with_types(self.__args__)} == {*_with_types(other.__args__)}
        return (
            self._form is other._form and self.__args__ == other.__args__
            if _type(other) is _GenericAlias
            else NotImplemented
        )

    def __hash__(self):
        return hash(frozenset(self.__args__)) if self._form is Union else hash(self._form)

    def __repr__(self):
        form, args = self._form, self.__args__
        if form is Union and len(args) == 2 and NoneType in args:
            form, args = Optional, [arg for arg in args if arg is not NoneType]
        return f"{_type_text(form)}[{', '.join([_type_text(arg) for arg in args]) or '()'}]"


class _Form(_Hint):
    """A name of this module that takes arguments. `origin` is the class that it stands for, or that class's module."""

    def __init__(self, name, origin=None):
        self.__name__ = name
        self._origin = origin

    @property
    def __origin__(self):
        if self._origin is None:
            raise _no_attribute(self, "__origin__")
        return _origin_of(self)

    def __getitem__(self, args):
        args = args if _type(args) is tuple else (args,)
        if self is Annotated:
            return _GenericAlias(self, (_as_type(args[0]), *args[1:]))
        if self is Literal:
            values = []
            for arg in args:
                flat = arg.__args__ if get_origin(arg) is Literal else (arg,)
                values += [pair for pair in _with_types(flat) if pair not in values]
            return _GenericAlias(self, (*[value for value, _ in values],))
        args = [_as_type(arg) for arg in args]
        if self is not Union and self is not Optional:
            return _GenericAlias(self, (*args,))
        members = []
        for arg in args + [NoneType] * (self is Optional):
            is_union = _type(arg) is UnionType or (_type(arg) is _GenericAlias and arg._form is Union)
            members += [each for each in (arg.__args__ if is_union else (arg,)) if each not in members]
        return members[0] if len(members) == 1 else _GenericAlias(Union, (*members,))

    def __call__(self, /, *args, **kwargs):
        raise TypeError(f"Cannot instantiate {self!r}")

    def __mro_entries__(self, bases):
        return _GenericAlias.__mro_entries__(self, bases)

    def __instancecheck__(self, obj):
        return self.__subclasscheck__(_type(obj))

    def __subclasscheck__(self, cls):
        if self._origin is None:
            raise TypeError(f"{self!r} cannot be used with isinstance()")
        return issubclass(cls, self.__origin__)

    def __repr__(self):
        return f"typing.{self.__name__}"


def _origin_of(form):
    """The collections are imported only now, as few scripts ever ask."""
    if _type(form) is not _Form or form._origin is None:
        return form
    if _type(form._origin) is str:
        import collections.abc
        import contextlib

        homes = {"abc": collections.abc, "collections": collections, "contextlib": contextlib}
        source, _, name = form._origin.partition(".")
        form._origin = getattr(homes[source], name or form.__name__)
    return form._origin


def _forms(names, origin=None):
    return [_Form(name, origin) for name in names.split()]


Union, Optional, Literal, Annotated, ClassVar, Final = _forms("Union Optional Literal Annotated ClassVar Final")
NoReturn, Never, Self, LiteralString, TypeAlias, TypeGuard = _forms(
    "NoReturn Never Self LiteralString TypeAlias TypeGuard"
)
Concatenate, Unpack, Required, NotRequired = _forms("Concatenate Unpack Required NotRequired")
IO, TextIO, BinaryIO, Pattern, Match = _forms("IO TextIO BinaryIO Pattern Match")
ContextManager = _Form("ContextManager", "contextlib.AbstractContextManager")
AsyncContextManager = _Form("AsyncContextManager", "contextlib.AbstractAsyncContextManager")
List, Dict, Tuple = _Form("List", list), _Form("Dict", dict), _Form("Tuple", tuple)
Set, FrozenSet, Type = _Form("Set", set), _Form("FrozenSet", frozenset), _Form("Type", type)
Deque, DefaultDict = _Form("Deque", "collections.deque"), _Form("DefaultDict", "collections.defaultdict")
OrderedDict, Counter, ChainMap = _forms("OrderedDict Counter ChainMap", "collections")
Callable, Hashable, Sized, Container, Collection = _forms("Callable Hashable Sized Container Collection", "abc")
Iterable, Iterator, Generator, Reversible = _forms("Iterable Iterator Generator Reversible", "abc")
Sequence, MutableSequence, Mapping, MutableMapping = _forms("Sequence MutableSequence Mapping MutableMapping", "abc")
MutableSet, KeysView, ValuesView, ItemsView = _forms("MutableSet KeysView ValuesView ItemsView", "abc")
Awaitable, Coroutine = _forms("Awaitable Coroutine", "abc")
AsyncIterable, AsyncIterator, AsyncGenerator = _forms("AsyncIterable AsyncIterator AsyncGenerator", "abc")
AbstractSet = _Form("AbstractSet", "abc.Set")
AnyStr = TypeVar("AnyStr", bytes, str)
MappingView, ByteString = _forms("MappingView ByteString", "abc")


class _AnyMeta(type):
    def __instancecheck__(cls, obj):
        if cls is Any:
            raise TypeError("typing.Any cannot be used with isinstance()")
        return _inherits(_type(obj), cls)

    def __repr__(cls):
        return "typing.Any" if cls is Any else type.__repr__(cls)


class Any(metaclass=_AnyMeta):
    def __new__(cls, /, *args, **kwargs):
        if cls is Any:
            raise TypeError("Any cannot be instantiated")
        return object.__new__(cls)


def get_origin(hint):
    if _type(hint) is UnionType:
        return UnionType
    if _type(hint) is _GenericAlias and hint._form is Annotated:
        return Annotated
    return getattr(hint, "__origin__", None) if isinstance(hint, (GenericAlias, _Form)) else None


def get_args(hint):
    return hint.__args__ if isinstance(hint, (GenericAlias, UnionType)) else ()


def cast(typ, val):
    return val


def assert_type(val, typ, /):
    return val


def assert_never(arg, /):
    raise AssertionError(f"Expected code to be unreachable, but got: {arg!r}")


def _overloaded(*args, **kwargs):
    raise NotImplementedError("You should not call an overloaded function.")


def overload(func):
    return _overloaded


def final(f):
    try:
        f.__final__ = True
    except (AttributeError, TypeError):
        pass
    return f


def reveal_type(obj, /):
    """CPython also writes the type to standard error, which a script here doesn't have."""
    return obj


def no_type_check(arg):
    return arg


def dataclass_transform(**options):
    return no_type_check
