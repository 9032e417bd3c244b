"""`list[int]` and `int | None`."""


def _type_text(value):
    """How a type is written within another."""
    if value is ...:
        return "..."
    if _type(value) is list:
        return f"[{', '.join([_type_text(item) for item in value])}]"
    if not _inherits(value, object) and _type(value) is not function:
        return repr(value)
    return _full_name(value)


def _type_variables(args):
    found = {}
    for arg in args:
        if _type(arg) is list:
            found.update(dict.fromkeys(_type_variables(arg)))
        elif not _inherits(arg, object):
            for variable in (arg,) if hasattr(arg, "__typing_subst__") else getattr(arg, "__parameters__", ()):
                found[variable] = None
    return (*found,)


def _with_variables(alias, values):
    """The alias's arguments, with these values in place of its type variables."""
    variables = alias.__parameters__
    if not variables:
        raise TypeError(f"{alias!r} is not a generic class")
    values = values if _type(values) is tuple else (values,)
    if len(values) != len(variables):
        amount = "many" if len(values) > len(variables) else "few"
        raise TypeError(f"Too {amount} arguments for {alias!r}; actual {len(values)}, expected {len(variables)}")
    return (*_substituted(alias.__args__, variables, values),)


def _substituted(written, variables, values):
    args = []
    for arg in written:
        if _type(arg) is list:
            args.append(_substituted(arg, variables, values))
            continue
        inner = (*[values[variables.index(variable)] for variable in _type_variables((arg,))],)
        args.append(arg if not inner else inner[0] if hasattr(arg, "__typing_subst__") else arg[inner])
    return args


def _either(left, right):
    members = {}
    for side in (left, right):
        if _type(side) is UnionType:
            for member in side.__args__:
                members[member] = None
        elif side is None or _inherits(side, object) or _type(side) is GenericAlias:
            members[NoneType if side is None else side] = None
        else:
            return NotImplemented
    if len(members) == 1:
        return left
    union = _allocate(UnionType)
    union.__args__ = (*members,)
    return union


def _either_reflected(right, left):
    return _either(left, right)


class type:
    __or__ = _either
    __ror__ = _either_reflected


class GenericAlias:
    __unlisted__ = True
    __module__ = "types"
    __or__ = _either
    __ror__ = _either_reflected

    def __init__(self, origin, args, /):
        self.__origin__ = origin
        self.__args__ = args if _type(args) is tuple else (args,)

    @property
    def __parameters__(self):
        return _type_variables(self.__args__)

    def __getitem__(self, values, /):
        return _type(self)(self.__origin__, _with_variables(self, values))

    def __call__(self, /, *args, **kwargs):
        return self.__origin__(*args, **kwargs)

    @facts(reflects="relay")
    def __getattr__(self, name):
        if name in ("__origin__", "__bases__", "__copy__", "__deepcopy__"):
            raise _no_attribute(self, name)
        return getattr(self.__origin__, name)

    def __mro_entries__(self, bases, /):
        return (self.__origin__,)

    def __instancecheck__(self, obj, /):
        raise TypeError("isinstance() argument 2 cannot be a parameterized generic")

    def __subclasscheck__(self, cls, /):
        raise TypeError("issubclass() argument 2 cannot be a parameterized generic")

    def __eq__(self, other, /):
        if _type(other) is not _type(self):
            return NotImplemented
        return self.__origin__ == other.__origin__ and self.__args__ == other.__args__

    def __hash__(self):
        return hash((self.__origin__, *[(*arg,) if _type(arg) is list else arg for arg in self.__args__]))

    def __repr__(self):
        return f"{_type_text(self.__origin__)}[{', '.join([_type_text(arg) for arg in self.__args__]) or '()'}]"


class UnionType:
    __unlisted__ = True
    __final_class__ = True
    __module__ = "types"
    __new__ = _cannot_create
    __or__ = _either
    __ror__ = _either_reflected

    @property
    def __parameters__(self):
        return _type_variables(self.__args__)

    def __getitem__(self, values, /):
        union, *others = _with_variables(self, values)
        for other in others:
            union |= other
        return union

    def __instancecheck__(self, obj, /):
        return isinstance(obj, self.__args__)

    def __subclasscheck__(self, cls, /):
        return issubclass(cls, self.__args__)

    def __eq__(self, other, /):
        return {*self.__args__} == {*other.__args__} if _type(other) is UnionType else NotImplemented

    def __hash__(self):
        return hash(frozenset(self.__args__))

    def __repr__(self):
        return " | ".join(["None" if arg is NoneType else _type_text(arg) for arg in self.__args__])


def _alias_of(cls, args, /):
    return GenericAlias(cls, args)


class list:
    __class_getitem__ = _alias_of


class tuple:
    __class_getitem__ = _alias_of


class dict:
    __class_getitem__ = _alias_of


class set:
    __class_getitem__ = _alias_of


class frozenset:
    __class_getitem__ = _alias_of


class enumerate:
    __class_getitem__ = _alias_of
