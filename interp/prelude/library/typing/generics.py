from abc import ABCMeta


class Generic:
    __slots__ = ()

    def __class_getitem__(cls, args):
        args = (*[_as_type(arg) for arg in (args if _type(args) is tuple else (args,))],)
        if cls is not Generic and cls is not Protocol:
            variables = cls.__parameters__
            if not variables:
                raise TypeError(f"{cls} is not a generic class")
            if len(args) != len(variables) and all([_type(variable) is TypeVar for variable in variables]):
                amount = "many" if len(args) > len(variables) else "few"
                raise TypeError(f"Too {amount} arguments for {cls}; actual {len(args)}, expected {len(variables)}")
        return _GenericAlias(cls, args)

    def __init_subclass__(cls, /, **kwargs):
        super().__init_subclass__(**kwargs)
        written = _own_text(cls, "__orig_bases__", ())
        listed = [base for base in written if get_origin(base) is Generic]
        cls.__parameters__ = _type_variables(listed or written)


def _is_protocol(cls):
    return _own_text(cls, "_is_protocol", False)


def _protocol_members(cls):
    names = []
    for base in cls.__mro__:
        if _is_protocol(base) and base is not Protocol:
            names += [*_own_attributes(base), *_own_text(base, "__annotations__", ())]
    return [name for name in names if name not in _NOT_MEMBERS]


_NOT_MEMBERS = (
    "__module__", "__doc__", "__annotations__", "__slots__", "__parameters__", "__orig_bases__", "__init__",
    "__abstractmethods__", "_abc_registry", "_is_protocol", "_is_runtime_protocol",
)  # fmt: skip


class _ProtocolMeta(ABCMeta):
    def _conforms(cls, subject):
        if not getattr(cls, "_is_runtime_protocol", False):
            raise TypeError("Instance and class checks can only be used with @runtime_checkable protocols")
        for name in _protocol_members(cls):
            if not hasattr(subject, name) or (getattr(subject, name) is None and callable(getattr(cls, name, None))):
                return False
        return True

    def __instancecheck__(cls, obj):
        return (_is_protocol(cls) and cls._conforms(obj)) or ABCMeta.__subclasscheck__(cls, _type(obj))

    def __subclasscheck__(cls, other):
        if ABCMeta.__subclasscheck__(cls, other):
            return True
        if not _is_protocol(cls) or cls is Protocol:
            return False
        conforms = cls._conforms(other)
        if not all([callable(getattr(cls, name, None)) for name in _protocol_members(cls)]):
            raise TypeError("Protocols with non-method members don't support issubclass()")
        return conforms


def _refuse_protocol(self, /, *args, **kwargs):
    if _is_protocol(_type(self)):
        raise TypeError("Protocols cannot be instantiated")
    for base in _type(self).__mro__:
        init = _own_text(base, "__init__", _refuse_protocol) if not _is_builtin_class(base) else base.__init__
        if init is not _refuse_protocol:
            return init(self, *args, **kwargs)


class Protocol(Generic, metaclass=_ProtocolMeta):
    __slots__ = ()
    _is_protocol = True

    def __init_subclass__(cls, /, **kwargs):
        super().__init_subclass__(**kwargs)
        cls._is_protocol = Protocol in cls.__bases__
        if cls._is_protocol and cls.__init__ is object.__init__:
            cls.__init__ = _refuse_protocol


def runtime_checkable(cls):
    if not _is_protocol(cls):
        raise TypeError(f"@runtime_checkable can be only applied to protocol classes, got {cls!r}")
    cls._is_runtime_protocol = True
    return cls


class _Supports(_Form):
    """A protocol of one method. It is no class, which keeps importing this module cheap."""

    def __subclasscheck__(self, cls):
        return _has_methods(cls, f"__{self.__name__[8:].lower()}__") is True

    def __mro_entries__(self, bases):
        return ()


SupportsInt, SupportsFloat, SupportsIndex = (
    _Supports("SupportsInt"),
    _Supports("SupportsFloat"),
    _Supports("SupportsIndex"),
)
SupportsAbs, SupportsRound, SupportsBytes = (
    _Supports("SupportsAbs"),
    _Supports("SupportsRound"),
    _Supports("SupportsBytes"),
)
