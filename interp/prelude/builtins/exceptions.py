"""The built-in exceptions."""


class BaseException:
    __context__ = None
    __cause__ = None
    __suppress_context__ = False

    @native("classes::new_exception")
    def __new__(cls, /, *args, **kwargs): ...

    @native("classes::init_exception")
    def __init__(self, /, *args): ...

    def __str__(self):
        args = self.args
        return "" if not args else f"{args[0]!s}" if len(args) == 1 else repr(args)

    def __repr__(self):
        args = self.args
        return f"{_type_name(self)}({args[0]!r})" if len(args) == 1 else f"{_type_name(self)}{args!r}"


class SystemExit(BaseException):
    @property
    def code(self):
        args = self.args
        return None if not args else args[0] if len(args) == 1 else args


class StopIteration(Exception):
    @property
    def value(self):
        return self.args[0] if self.args else None


class KeyError(LookupError):
    def __str__(self):
        return repr(self.args[0]) if len(self.args) == 1 else BaseException.__str__(self)


class BudgetError(RuntimeError):
    code = 10


class MemoryError(Exception):
    code = 11


class GeneratorExit(BaseException):
    pass


class KeyboardInterrupt(BaseException):
    pass


class Exception(BaseException):
    pass


class ArithmeticError(Exception):
    pass


class FloatingPointError(ArithmeticError):
    pass


class OverflowError(ArithmeticError):
    pass


class ZeroDivisionError(ArithmeticError):
    pass


class AssertionError(Exception):
    pass


class AttributeError(Exception):
    pass


class BufferError(Exception):
    pass


class EOFError(Exception):
    pass


class ImportError(Exception):
    pass


class ModuleNotFoundError(ImportError):
    pass


class LookupError(Exception):
    pass


class IndexError(LookupError):
    pass


class NameError(Exception):
    pass


class UnboundLocalError(NameError):
    pass


class OSError(Exception):
    pass


class TimeoutError(OSError):
    pass


class ReferenceError(Exception):
    pass


class RuntimeError(Exception):
    pass


class NotImplementedError(RuntimeError):
    pass


class RecursionError(RuntimeError):
    pass


class StopAsyncIteration(Exception):
    pass


class SyntaxError(Exception):
    pass


class SystemError(Exception):
    pass


class TypeError(Exception):
    pass


class ValueError(Exception):
    pass


class UnicodeError(ValueError):
    pass
