"""Functions, methods and modules, and the types with one value."""


@native("attributes::describe_function")
def _describe_function(function): ...


@native("reflection::describe_code")
def _describe_code(function): ...


@native("reflection::captured_cells")
def _captured_cells(function): ...


@native("reflection::builtins_module")
def _builtins_module(): ...


@native("reflection::program_module")
def _program_module(name): ...


@native("reflection::callable")
def callable(obj, /): ...


def _call_itself(self, /, *args, **kwargs):
    return self(*args, **kwargs)


class function:
    __unlisted__ = True
    __final_class__ = True
    __kwdefaults__ = None
    __new__ = _cannot_create
    __call__ = _call_itself

    @property
    def __qualname__(self):
        return _describe_function(self)[0]

    @property
    def __name__(self):
        return _describe_function(self)[0].rpartition(".")[2]

    @property
    def __module__(self):
        return _describe_function(self)[1]

    @property
    def __doc__(self):
        return _describe_function(self)[2]

    @property
    def __defaults__(self):
        return _describe_function(self)[3]

    @property
    def __annotations__(self):
        self.__annotations__ = {}
        return self.__annotations__

    @property
    def __globals__(self):
        return _describe_code(self)[0].__dict__

    @property
    def __closure__(self):
        cells = _captured_cells(self)
        if cells is None:
            raise AttributeError("the image doesn't name the variables of this closure")
        return (*[cells[name] for name in sorted(cells)],) or None

    @property
    def __code__(self):
        name, _, _, _, parameters, positional, positional_only, flags = _describe_function(self)
        _, file, variables = _describe_code(self)
        made = _code_named(name, file)
        made.co_argcount = positional
        made.co_posonlyargcount = positional_only
        made.co_kwonlyargcount = len(parameters) - positional
        made.co_varnames = (*{**dict.fromkeys(parameters), **dict.fromkeys(variables)},)
        if (cells := _captured_cells(self)) is not None:
            made.co_freevars = (*sorted(cells),)
        # CPython's bits for *args and **kwargs, then for a generator, a coroutine or both.
        made.co_flags = 3 | (flags & 3) << 2 | (0, 0x20, 0x80, 0x200)[flags >> 2]
        return made

    def __get__(self, instance, owner=None):
        return self if instance is None else _bind(self, instance)


def _code_named(name, file):
    made = _allocate(code)
    made.co_qualname = name
    made.co_name = name.rpartition(".")[2]
    made.co_filename = file
    return made


class code:
    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create


@members_of(builtin_function_or_method, generator, coroutine, async_generator)
class _Named:
    @property
    def __qualname__(self):
        return _describe_function(self)[0]

    @property
    def __name__(self):
        return self.__qualname__.rpartition(".")[2]


class builtin_function_or_method:
    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create
    __call__ = _call_itself

    @property
    def __module__(self):
        return _describe_function(self)[1]

    @property
    def __self__(self):
        receiver = _part(self, 1)
        return _builtins_module() if receiver is _missing else receiver

    def __eq__(self, other, /):
        if _type(other) is not builtin_function_or_method:
            return NotImplemented
        bound = _part(self, 0)
        return self is other or (
            bound is not _missing and bound is _part(other, 0) and _part(self, 1) is _part(other, 1)
        )

    def __hash__(self):
        return object.__hash__(self if _part(self, 0) is _missing else _part(self, 0))


class method:
    __unlisted__ = True
    __final_class__ = True
    __call__ = _call_itself

    def __new__(cls, function, instance, /):
        if not callable(function):
            raise TypeError("first argument must be callable")
        if instance is None:
            raise TypeError("instance must not be None")
        return _bind(function, instance)

    @property
    def __doc__(self):
        return self.__func__.__doc__

    @property
    def __dict__(self):
        return self.__func__.__dict__

    @property
    def __func__(self):
        return _part(self, 0)

    @property
    def __self__(self):
        return _part(self, 1)

    @facts(reflects="relay")
    def __getattr__(self, name):
        return getattr(self.__func__, name)

    def __eq__(self, other):
        if _type(other) is not method:
            return NotImplemented
        return self.__func__ is other.__func__ and self.__self__ is other.__self__

    def __hash__(self):
        return object.__hash__(self.__func__) ^ object.__hash__(self.__self__)


class module:
    __unlisted__ = True

    def __init__(self, name, doc=None):
        self.__name__ = name
        self.__doc__ = doc


class cell:
    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create

    @property
    @native("reflection::cell_contents")
    def cell_contents(self): ...


class NoneType:
    __unlisted__ = True
    __final_class__ = True

    def __new__(cls):
        return None

    def __bool__(self):
        return False


class ellipsis:
    __unlisted__ = True
    __final_class__ = True

    def __new__(cls):
        return ...


class NotImplementedType:
    __unlisted__ = True
    __final_class__ = True

    def __new__(cls):
        return NotImplemented


def exit(code=None):
    raise SystemExit(code)


quit = exit
Ellipsis = ...
NotImplemented = _not_implemented
