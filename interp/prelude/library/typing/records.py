class _NamedTupleMeta(type):
    def __new__(metaclass, name, bases, body):
        if not bases:
            return super().__new__(metaclass, name, bases, body)
        from collections import namedtuple

        hints = body.get("__annotations__", {})
        defaults = [key for key in hints if key in body]
        for key in [*hints][len(hints) - len(defaults) :]:
            if key not in body:
                earlier = [each for each in defaults if [*hints].index(each) < [*hints].index(key)]
                plural = "s" if len(earlier) > 1 else ""
                raise TypeError(
                    f"Non-default namedtuple field {key} cannot follow default field{plural} {', '.join(earlier)}"
                )
        cls = namedtuple(name, [*hints], defaults=[body[key] for key in defaults], module=body["__module__"])
        for key in body:
            if key in (
                "__new__",
                "__init__",
                "__slots__",
                "_fields",
                "_field_defaults",
                "_make",
                "_replace",
                "_asdict",
            ):
                raise AttributeError(f"Cannot overwrite NamedTuple attribute {key}")
            if key not in hints and key != "__classcell__":
                setattr(cls, key, body[key])
        if Generic in bases:
            cls.__class_getitem__ = classmethod(GenericAlias)
        return cls

    def __call__(cls, name, fields=(), /, **more):
        return _NamedTupleMeta(name, (cls,), {"__module__": "__main__", "__annotations__": dict(fields, **more)})


class NamedTuple(metaclass=_NamedTupleMeta):
    pass


class _TypedDictMeta(type):
    def __new__(metaclass, name, bases, body, total=True):
        cls = super().__new__(metaclass, name, (dict,), body)
        hints, required = {}, set()
        for base in bases:
            hints.update(getattr(base, "__annotations__", ()))
            required.update(getattr(base, "__required_keys__", ()))
        for key, hint in body.get("__annotations__", {}).items():
            hints[key] = _as_type(hint)
            if get_origin(hint) is Required or (total and get_origin(hint) is not NotRequired):
                required.add(key)
        cls.__annotations__, cls.__total__ = hints, total
        cls.__required_keys__, cls.__optional_keys__ = frozenset(required), frozenset(hints.keys() - required)
        return cls

    def __call__(cls, /, *args, **kwargs):
        if cls is not TypedDict:
            return dict(*args, **kwargs)
        total = kwargs.pop("total", True)
        return _TypedDictMeta(args[0], (), {"__annotations__": dict(*args[1:], **kwargs)}, total)

    def __subclasscheck__(cls, other):
        raise TypeError("TypedDict does not support instance and class checks")

    __instancecheck__ = __subclasscheck__


class TypedDict(metaclass=_TypedDictMeta):
    pass


def is_typeddict(tp):
    return isinstance(tp, _TypedDictMeta) and tp is not TypedDict
