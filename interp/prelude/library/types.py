"""Names for the built-in classes that `builtins` doesn't list."""

FunctionType = function
LambdaType = function
BuiltinFunctionType = builtin_function_or_method
BuiltinMethodType = builtin_function_or_method
MethodType = method
GeneratorType = generator
AsyncGeneratorType = async_generator
ModuleType = module
CodeType = code
CellType = cell
FrameType = frame
TracebackType = traceback
MappingProxyType = mappingproxy
MemberDescriptorType = member_descriptor
EllipsisType = ellipsis
# The names on the left hide the built-in ones.
NoneType = _type(None)
NotImplementedType = _type(NotImplemented)
GenericAlias = _type(list[int])
UnionType = _type(int | None)
CoroutineType = _type(_anext_or(None, None))


@static
class DynamicClassAttribute(property):
    def __get__(self, instance, owner=None):
        if instance is None:
            raise AttributeError()
        return property.__get__(self, instance)


class SimpleNamespace:
    def __init__(self, /, **attributes):
        for name in attributes:
            _set_field(self, name, attributes[name])

    def __eq__(self, other):
        return _own_attributes(self) == _own_attributes(other) if isinstance(other, SimpleNamespace) else NotImplemented

    def __repr__(self):
        name = "namespace" if _type(self) is SimpleNamespace else _type_name(self)
        return f"{name}({_repr_once(self, _listed_attributes, '...')})"


def _listed_attributes(obj):
    return ", ".join([f"{name}={value!r}" for name, value in _own_attributes(obj).items()])


def new_class(name, bases=(), kwds=None, exec_body=None):
    def body(namespace):
        if exec_body is not None:
            exec_body(namespace)

    return _build_class(body, name, *bases, **(kwds or {}))


def coroutine(func):
    def wrapped(*args, **kwargs):
        made = func(*args, **kwargs)
        return _disguise(made, _awaitable_generator) if _type(made) is generator else made

    wrapped.__name__, wrapped.__qualname__, wrapped.__doc__ = func.__name__, func.__qualname__, func.__doc__
    return wrapped
