"""`__repr__` for the built-in types other than numbers, strs and bytes."""


def _full_name(cls):
    module = cls.__module__
    return cls.__qualname__ if module == "builtins" else f"{module}.{cls.__qualname__}"


def _address(obj):
    return f"0x{id(obj):x}"


class object:
    def __repr__(self):
        return f"<{_full_name(_type(self))} object at {_address(self)}>"

    @native("text::convert::repr")
    def __str__(self):
        return _special(self, "__repr__")()

    def __format__(self, spec, /):
        if not isinstance(spec, str):
            raise TypeError(f"__format__() argument must be str, not {_type_name(spec)}")
        if spec:
            raise TypeError(f"unsupported format string passed to {_type_name(self)}.__format__")
        return _str(self)


class type:
    def __repr__(cls):
        return f"<class '{_full_name(cls)}'>"


class NoneType:
    def __repr__(self):
        return "None"


class ellipsis:
    def __repr__(self):
        return "Ellipsis"


class NotImplementedType:
    def __repr__(self):
        return "NotImplemented"


class bool:
    def __repr__(self):
        return "True" if self else "False"


class function:
    def __repr__(self):
        return f"<function {self.__qualname__} at {_address(self)}>"


class builtin_function_or_method:
    def __repr__(self):
        name, receiver = getattr(self, "__name__", "?"), _part(self, 1)
        if receiver is _missing:
            owner = getattr(self, "__qualname__", "").rpartition(".")[0]
            kind = "slot wrapper" if name[:2] == "__" else "method"
            return f"<{kind} '{name}' of '{owner}' objects>" if owner else f"<built-in function {name}>"
        return f"<built-in method {name} of {_type_name(receiver)} object at {_address(receiver)}>"


class method:
    def __repr__(self):
        return f"<bound method {getattr(self.__func__, '__qualname__', '?')} of {self.__self__!r}>"


class module:
    def __repr__(self):
        return f"<module {self.__name__!r}>"


def _generator_repr(self):
    name = getattr(self, "__qualname__", "")
    return f"<{_type_name(self)} object {name}{name and ' '}at {_address(self)}>"


class generator:
    __repr__ = _generator_repr


class coroutine:
    __repr__ = _generator_repr


class async_generator:
    __repr__ = _generator_repr


def _repr_once(container, describe, again):
    """`describe(container)`, or `again` if that is already under way."""
    state = _library_state()
    if "repr" not in state:
        state["repr"] = {}
    active = state["repr"]
    key = id(container)
    if key in active:
        return again
    try:
        active[key] = None
        return describe(container)
    finally:
        if key in active:
            del active[key]


def _listed(items):
    return ", ".join([repr(item) for item in _plain(items)])


def _listed_pairs(mapping):
    pairs = _plain(mapping)
    return ", ".join([f"{key!r}: {pairs[key]!r}" for key in [*pairs] if key in pairs])


class list:
    @native("text::containers::repr", effect="lists", result="str")
    def __repr__(self):
        return f"[{_repr_once(self, _listed, '...')}]"


class tuple:
    @native("text::containers::repr", effect="none", result="str")
    def __repr__(self):
        items = _repr_once(self, _listed, None)
        return "(...)" if items is None else f"({items},)" if len(_plain(self)) == 1 else f"({items})"


class dict:
    @native("text::containers::repr", effect="tables", result="str")
    def __repr__(self):
        return f"{{{_repr_once(self, _listed_pairs, '...')}}}"


@native("text::containers::repr")
def _set_repr(self):
    name = _type_name(self)
    items = _repr_once(self, _listed, None)
    if items is None or not _plain(self):
        return f"{name}(...)" if items is None else f"{name}()"
    return f"{{{items}}}" if _type(self) is set else f"{name}({{{items}}})"


class set:
    __repr__ = _set_repr


class frozenset:
    __repr__ = _set_repr


def _view_repr(self):
    items = _repr_once(self, _listed, None)
    return "..." if items is None else f"{_type_name(self)}([{items}])"


class dict_keys:
    __repr__ = _view_repr


class dict_values:
    __repr__ = _view_repr


class dict_items:
    __repr__ = _view_repr


class range:
    def __repr__(self):
        return f"range({self.start}, {self.stop}{'' if self.step == 1 else f', {self.step}'})"


class slice:
    def __repr__(self):
        return f"slice({_part(self, 0)!r}, {_part(self, 1)!r}, {_part(self, 2)!r})"
