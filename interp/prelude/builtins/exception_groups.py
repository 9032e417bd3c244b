"""Exception groups, and what `except*` compiles to."""


class BaseExceptionGroup(BaseException):
    message = ""
    exceptions = ()
    __class_getitem__ = _alias_of

    @facts(makes="ExceptionGroup")
    def __new__(cls, /, *args, **kwargs):
        if len(args) != 2:
            raise TypeError(f"BaseExceptionGroup.__new__() takes exactly 2 arguments ({len(args)} given)")
        message, exceptions = args
        if not isinstance(message, str):
            raise TypeError(f"BaseExceptionGroup.__new__() argument 1 must be str, not {_type_name(message)}")
        if _lookup(_type(exceptions), "__getitem__") is _missing or isinstance(exceptions, dict):
            raise TypeError("second argument (exceptions) must be a sequence")
        exceptions = (*exceptions,)
        if not exceptions:
            raise ValueError("second argument (exceptions) must be a non-empty sequence")
        all_ordinary = True
        for position, member in enumerate(exceptions):
            if not isinstance(member, BaseException):
                raise ValueError(f"Item {position} of second argument (exceptions) is not an exception")
            all_ordinary &= isinstance(member, Exception)
        if all_ordinary and cls is BaseExceptionGroup:
            cls = ExceptionGroup
        if not all_ordinary and _inherits(cls, Exception):
            where = "an ExceptionGroup" if cls is ExceptionGroup else f"'{cls.__name__}'"
            raise TypeError(f"Cannot nest BaseExceptions in {where}")
        group = BaseException.__new__(cls, *args)
        group.message = message
        group.exceptions = exceptions
        return group

    def __str__(self):
        count = len(self.exceptions)
        return f"{self.message} ({count} sub-exception{'s' if count > 1 else ''})"

    def derive(self, exceptions, /):
        return BaseExceptionGroup(self.message, exceptions)

    def split(self, condition, /):
        return _partition(self, _as_predicate(condition), True)

    def subgroup(self, condition, /):
        return _partition(self, _as_predicate(condition), False)[0]


class ExceptionGroup(BaseExceptionGroup):
    """The runtime gives it Exception as a second base."""


def _are_exception_classes(classes):
    return all([_inherits(cls, BaseException) for cls in (classes if isinstance(classes, tuple) else (classes,))])


def _as_predicate(condition):
    if _are_exception_classes(condition):
        return lambda error: isinstance(error, condition)
    if not callable(condition) or _inherits(condition, object):
        raise TypeError("expected a function, exception type or tuple of exception types")
    return condition


def _partition(error, matches, wants_rest):
    if matches(error):
        return error, None
    if not isinstance(error, BaseExceptionGroup):
        return None, error
    halves = [_partition(member, matches, wants_rest) for member in error.exceptions]
    return _regroup(error, halves, 0), _regroup(error, halves, 1) if wants_rest else None


def _regroup(group, halves, side):
    members = [pair[side] for pair in halves if pair[side] is not None]
    if not members:
        return None
    part = group.derive(members)
    if not isinstance(part, BaseExceptionGroup):
        raise TypeError("derive must return an instance of BaseExceptionGroup")
    part.__trace__ = group.__trace__
    part.__context__ = group.__context__
    part.__cause__ = group.__cause__
    if hasattr(group, "__notes__"):
        part.__notes__ = [*group.__notes__]
    return part


def _split_group(error, classes):
    if not _are_exception_classes(classes):
        raise TypeError("catching classes that do not inherit from BaseException is not allowed")
    for cls in classes if isinstance(classes, tuple) else (classes,):
        if _inherits(cls, BaseExceptionGroup):
            raise TypeError("catching ExceptionGroups with except* is not allowed. Use except instead.")
    if isinstance(error, BaseExceptionGroup):
        return error.split(classes)
    return (BaseExceptionGroup("", (error,)), None) if isinstance(error, classes) else (None, error)


def _leaf_ids(error):
    if not isinstance(error, BaseExceptionGroup):
        return {id(error)}
    return {leaf for member in error.exceptions for leaf in _leaf_ids(member)}


def _join_group(original, raised, rest):
    if not raised:
        return rest
    if not isinstance(original, BaseExceptionGroup):
        return raised[0]
    # What a bare `raise` passed on has gained no site, and goes back to its place in the original.
    fresh, kept = [], set() if rest is None else _leaf_ids(rest)
    for error in raised:
        if isinstance(error, BaseExceptionGroup) and error.__trace__ == original.__trace__:
            kept |= _leaf_ids(error)
        else:
            fresh.append(error)
    if kept:
        fresh.append(_partition(original, lambda error: id(error) in kept, False)[0])
    return fresh[0] if len(fresh) == 1 else BaseExceptionGroup("", fresh)
