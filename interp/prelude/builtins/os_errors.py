"""The exceptions about an operating system, and the warnings. Only scripts raise them."""

IOError = OSError
EnvironmentError = OSError


def _class_for_errno(number):
    """By the numbers of Linux, on every target."""
    for cls, numbers in (
        (PermissionError, (1, 13)),
        (FileNotFoundError, (2,)),
        (ProcessLookupError, (3,)),
        (InterruptedError, (4,)),
        (ChildProcessError, (10,)),
        (BlockingIOError, (11, 114, 115)),
        (FileExistsError, (17,)),
        (NotADirectoryError, (20,)),
        (IsADirectoryError, (21,)),
        (BrokenPipeError, (32, 108)),
        (ConnectionAbortedError, (103,)),
        (ConnectionResetError, (104,)),
        (TimeoutError, (110,)),
        (ConnectionRefusedError, (111,)),
    ):
        if number in numbers:
            return cls
    return OSError


class OSError:
    errno = None
    strerror = None
    filename = None
    filename2 = None

    def __new__(cls, /, *args, **kwargs):
        if cls is OSError and len(args) > 1 and isinstance(args[0], int):
            cls = _class_for_errno(args[0])
        return BaseException.__new__(cls, *args)

    def __init__(self, /, *args):
        if 2 <= len(args) <= 5:
            self.errno, self.strerror, self.filename, _, self.filename2 = args + (None,) * (5 - len(args))
        BaseException.__init__(self, *(args if self.filename is None else args[:2]))

    def __str__(self):
        text = "" if self.filename is None else f": {self.filename!r}"
        if text and self.filename2 is not None:
            text += f" -> {self.filename2!r}"
        if text or (self.errno is not None and self.strerror is not None):
            return f"[Errno {self.errno}] {self.strerror}{text}"
        return BaseException.__str__(self)


class Warning(Exception):
    pass


class BytesWarning(Warning):
    pass


class DeprecationWarning(Warning):
    pass


class EncodingWarning(Warning):
    pass


class FutureWarning(Warning):
    pass


class ImportWarning(Warning):
    pass


class PendingDeprecationWarning(Warning):
    pass


class ResourceWarning(Warning):
    pass


class RuntimeWarning(Warning):
    pass


class SyntaxWarning(Warning):
    pass


class UnicodeWarning(Warning):
    pass


class UserWarning(Warning):
    pass


class BlockingIOError(OSError):
    pass


class ChildProcessError(OSError):
    pass


class ConnectionError(OSError):
    pass


class FileExistsError(OSError):
    pass


class FileNotFoundError(OSError):
    pass


class InterruptedError(OSError):
    pass


class IsADirectoryError(OSError):
    pass


class NotADirectoryError(OSError):
    pass


class PermissionError(OSError):
    pass


class ProcessLookupError(OSError):
    pass


class BrokenPipeError(ConnectionError):
    pass


class ConnectionAbortedError(ConnectionError):
    pass


class ConnectionRefusedError(ConnectionError):
    pass


class ConnectionResetError(ConnectionError):
    pass
