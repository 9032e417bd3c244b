"""What exceptions know besides their arguments: tracebacks, notes, and the attributes of particular classes."""


@native("reflection::describe_site")
def _describe_site(function, pc): ...


class BaseException:
    args = ()
    __last_traceback__ = None

    @property
    def __traceback__(self):
        sites = self.__trace__
        if not sites:
            return None
        last = self.__last_traceback__
        if last is None or last._sites is not sites:
            last = _traceback_of(sites)
            _set_field(self, "__last_traceback__", last)
        return last

    def with_traceback(self, traceback, /):
        _set_checked(self, "__traceback__", traceback)
        return self

    def add_note(self, note, /):
        if not isinstance(note, str):
            raise TypeError(f"note must be a str, not '{_type_name(note)}'")
        if not hasattr(self, "__notes__"):
            self.__notes__ = []
        if not isinstance(self.__notes__, list):
            raise TypeError("Cannot add note: __notes__ is not a list")
        self.__notes__.append(note)


def _set_on_exception(error, name, value):
    if value is _missing:
        raise TypeError(f"{name} may not be deleted")
    if name == "args":
        value = tuple(value)
    elif name == "__traceback__":
        if value is not None and _type(value) is not traceback:
            raise TypeError("__traceback__ must be a traceback or None")
        _set_field(error, "__trace__", value and value._sites)
        name = "__last_traceback__"
    elif value is not None and not isinstance(value, BaseException):
        raise TypeError(f"exception {name[2:-2]} must be None or derive from BaseException")
    elif name == "__cause__":
        _set_field(error, "__suppress_context__", True)
    _set_field(error, name, value)


def _traceback_of(sites):
    made = _allocate(traceback)
    made._sites = sites
    return made


class traceback:
    """`_sites` has two ints for each place, innermost first: the function, and `pc << 16 | repeats`."""

    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create

    @property
    def tb_next(self):
        sites = self._sites
        if sites[-1] & 0xFFFF:
            return _traceback_of((*sites[:-1], sites[-1] - 1))
        return _traceback_of(sites[:-2]) if len(sites) > 2 else None

    @property
    def tb_lineno(self):
        return self.tb_frame.f_lineno

    @property
    def tb_frame(self):
        name, file, line = _describe_site(self._sites[-2], self._sites[-1] >> 16)
        made = _allocate(frame)
        made.f_code = _code_named(name, file)
        made.f_lineno = line
        return made


class frame:
    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create


class AttributeError:
    name = None
    obj = None

    def __init__(self, /, *args, name=None, obj=None):
        BaseException.__init__(self, *args)
        self.name = name
        self.obj = obj


class NameError:
    name = None

    def __init__(self, /, *args, name=None):
        BaseException.__init__(self, *args)
        self.name = name


class ImportError:
    name = None
    path = None

    def __init__(self, /, *args, name=None, path=None):
        BaseException.__init__(self, *args)
        self.name = name
        self.path = path

    @property
    def msg(self):
        return self.args[0] if len(self.args) == 1 else None


class SyntaxError:
    msg = None
    filename = None
    lineno = None
    offset = None
    text = None
    end_lineno = None
    end_offset = None

    def __init__(self, /, *args):
        BaseException.__init__(self, *args)
        if args:
            self.msg = args[0]
        if len(args) == 2:
            self.filename, self.lineno, self.offset, self.text, *end = args[1]
            self.end_lineno, self.end_offset = end or (None, None)

    def __str__(self):
        place = [self.filename.rpartition("/")[2]] if isinstance(self.filename, str) else []
        if _type(self.lineno) is int:
            place.append(f"line {self.lineno}")
        return f"{self.msg} ({', '.join(place)})" if place else str(self.msg)


class IndentationError(SyntaxError):
    pass


class TabError(IndentationError):
    pass
