"""Functions that make or change functions."""

WRAPPER_ASSIGNMENTS = ("__module__", "__name__", "__qualname__", "__doc__", "__annotations__")
WRAPPER_UPDATES = ("__dict__",)


def reduce(combine, iterable, total=_missing, /):
    if not _is_iterable(iterable):
        raise TypeError("reduce() arg 2 must support iteration")
    for item in iterable:
        total = item if total is _missing else combine(total, item)
    if total is _missing:
        raise TypeError("reduce() of empty iterable with no initial value")
    return total


def update_wrapper(wrapper, wrapped, assigned=_missing, updated=_missing):
    for name in WRAPPER_ASSIGNMENTS if assigned is _missing else assigned:
        if hasattr(wrapped, name):
            setattr(wrapper, name, getattr(wrapped, name))
    for name in WRAPPER_UPDATES if updated is _missing else updated:
        entries = getattr(wrapped, name, None)
        if entries:
            getattr(wrapper, name).update(entries)
    wrapper.__wrapped__ = wrapped
    return wrapper


def wraps(wrapped, assigned=_missing, updated=_missing):
    return lambda wrapper: update_wrapper(wrapper, wrapped, assigned, updated)


def _partial_repr(self):
    named = "".join([f", {name}={value!r}" for name, value in self.keywords.items()])
    return f"{_full_name(_type(self))}({_listed((self.func, *self.args))}{named})"


@static
class partial:
    __class_getitem__ = _alias_of

    def __new__(cls, func, /, *args, **keywords):
        if not callable(func):
            raise TypeError("the first argument must be callable")
        if _type(func) is partial:
            func, args, keywords = func.func, func.args + args, func.keywords | keywords
        made = _allocate(cls)
        # Such names stay out of `__dict__`, which `update_wrapper` copies from one callable to another.
        made.__callee__ = func
        made.__arguments__ = args
        made.__keywords__ = keywords
        return made

    @property
    def func(self):
        return self.__callee__

    @property
    def args(self):
        return self.__arguments__

    @property
    def keywords(self):
        return self.__keywords__

    def __call__(self, /, *args, **keywords):
        if keywords or self.__keywords__:
            return self.__callee__(*self.__arguments__, *args, **(self.__keywords__ | keywords))
        return self.__callee__(*(self.__arguments__ + args))

    def __repr__(self):
        return _repr_once(self, _partial_repr, "...")


def _bound_to(method, instance, owner):
    bind = _special(method, "__get__")
    if bind is not _missing:
        return bind(instance, owner)
    return method if instance is None else _bind(method, instance)


@static
class partialmethod:
    def __init__(self, func, /, *args, **keywords):
        self.func = func
        self.args = args
        self.keywords = keywords

    def __get__(self, instance, owner=None):
        method = _bound_to(self.func, instance, owner)
        if method is self.func:
            return lambda receiver, /, *args, **keywords: self.__get__(receiver)(*args, **keywords)
        return partial(method, *self.args, **self.keywords)


@static
class KeyWrapper:
    __hash__ = None

    def __init__(self, compare, obj):
        self._compare = compare
        self.obj = obj

    def __eq__(self, other):
        return self._compare(self.obj, other.obj) == 0

    def __lt__(self, other):
        return self._compare(self.obj, other.obj) < 0

    def __le__(self, other):
        return self._compare(self.obj, other.obj) <= 0

    def __gt__(self, other):
        return self._compare(self.obj, other.obj) > 0

    def __ge__(self, other):
        return self._compare(self.obj, other.obj) >= 0


def cmp_to_key(mycmp):
    return lambda obj: KeyWrapper(mycmp, obj)


def _derived_comparison(known, wanted):
    same_direction = known[2] == wanted[2]
    wants_equal = wanted[3] == "e"
    # Unless one is the other's negation, they part ways where the operands are equal.
    asks_equality = (known[3] == "e") == wants_equal or same_direction

    def compare(self, other):
        holds = getattr(_type(self), known)(self, other)
        if holds is NotImplemented:
            return holds
        if not same_direction:
            holds = not holds
        if not asks_equality:
            return holds
        return holds or self == other if wants_equal else holds and self != other

    compare.__name__ = wanted
    return compare


def total_ordering(cls):
    names = ("__lt__", "__le__", "__gt__", "__ge__")
    defined = [name for name in names if _lookup(cls, name) is not _lookup(object, name)]
    if not defined:
        raise ValueError("must define at least one ordering operation: < > <= >=")
    for name in names:
        if name not in defined:
            setattr(cls, name, _derived_comparison(defined[0], name))
    return cls
