"""Functions, methods and modules, and the types with one value."""


@native("builtins::attributes::describe_function")
def _describe_function(function): ...


def _call_itself(self, /, *args, **kwargs):
    return self(*args, **kwargs)


class function:
    __unlisted__ = True
    __final_class__ = True
    __kwdefaults__ = None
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

    def __get__(self, instance, owner=None):
        return self if instance is None else _bind(self, instance)


class builtin_function_or_method:
    __unlisted__ = True
    __final_class__ = True
    __call__ = _call_itself


class method:
    __unlisted__ = True
    __final_class__ = True
    __call__ = _call_itself

    @property
    def __func__(self):
        return _part(self, 0)

    @property
    def __self__(self):
        return _part(self, 1)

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


class cell:
    __unlisted__ = True


class NoneType:
    __unlisted__ = True
    __final_class__ = True


class ellipsis:
    __unlisted__ = True
    __final_class__ = True


class NotImplementedType:
    __unlisted__ = True
    __final_class__ = True


Ellipsis = ...
NotImplemented = _not_implemented
