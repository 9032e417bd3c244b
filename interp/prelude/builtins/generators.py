"""Generators, coroutines and asynchronous generators."""


@native("generators::send", intrinsic="generator.send")
def _send(self, value, /): ...


@native("generators::throw")
def _throw_in(source, exception): ...


@native("generators::note_context")
def _note_context(exception): ...


@native("generators::state")
def _generator_state(source): ...


_RUNNING = 1
_FINISHED = 2
_UNSTARTED = 3
_DELEGATING = 4


def _to_throw(kind, value, trace):
    if trace is not None and _type(trace) is not traceback:
        raise TypeError("throw() third argument must be a traceback object")
    if _inherits(_type(kind), BaseException):
        if value is not None:
            raise TypeError("instance exception may not have a separate value")
        return kind
    if not _inherits(kind, BaseException):
        raise TypeError(f"exceptions must be classes or instances deriving from BaseException, not {_type_name(kind)}")
    # As in CPython, a failure to make the exception is thrown in its place.
    try:
        if _inherits(_type(value), kind):
            return value
        made = kind() if value is None else kind(*value) if _inherits(_type(value), tuple) else kind(value)
    except BaseException as failure:
        return failure
    if _inherits(_type(made), BaseException):
        return made
    return TypeError(f"calling {kind!r} should have returned an instance of BaseException, not {_type_name(made)}")


def _throw(self, kind, value=None, traceback=None, /):
    return _throw_in(self, _to_throw(kind, value, traceback))


def _close(self):
    if _generator_state(self) == _FINISHED:
        return
    try:
        _throw_in(self, GeneratorExit())
    except (GeneratorExit, StopIteration):
        return
    raise RuntimeError(f"{_type_name(self)} ignored GeneratorExit")


def _frame_of(source):
    return None if _generator_state(source) == _FINISHED else _allocate(frame)


class generator:
    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create
    __iter__ = _itself
    __next__ = _next_builtin
    send = _send
    throw = _throw
    close = _close

    @property
    def gi_running(self):
        return _generator_state(self) == _RUNNING

    @property
    def gi_suspended(self):
        return _generator_state(self) not in (_RUNNING, _FINISHED, _UNSTARTED)

    @property
    def gi_frame(self):
        return _frame_of(self)


class coroutine:
    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create
    send = _send
    throw = _throw
    close = _close

    @property
    def cr_running(self):
        return _generator_state(self) == _RUNNING

    @property
    def cr_suspended(self):
        return _generator_state(self) == _DELEGATING

    @property
    def cr_frame(self):
        return _frame_of(self)

    def __await__(self):
        return (yield from _Resumable(self))


class _awaitable_generator(generator):
    """What `types.coroutine` makes of a generator."""

    __await__ = _itself


class _Resumable:
    """Marks a coroutine that `yield from` may drive."""

    def __init__(self, source):
        self.source = source


def _drive(source):
    """A generator that passes on what is sent to it, or thrown in, to any iterator."""
    resume, argument = next, source
    while True:
        try:
            item = resume(argument)
        except StopIteration as stop:
            return stop.value
        try:
            sent = yield item
        except BaseException as error:
            closing = isinstance(error, GeneratorExit)
            resume, argument = getattr(source, "close" if closing else "throw", None), error
            if closing and resume is not None:
                resume()
            if closing or resume is None:
                raise
        else:
            resume, argument = (next, source) if sent is None else (source.send, sent)


def _delegate(iterable):
    if _type(iterable) is generator:
        return iterable
    if _type(iterable) is _Resumable:
        return iterable.source
    if _type(iterable) is _awaitable_generator:
        return iterable
    if _type(iterable) is coroutine:
        raise TypeError("cannot 'yield from' a coroutine object in a non-coroutine generator")
    source = iter(iterable)
    return source if _type(source) is generator else _drive(source)


@native("generators::awaitable")
def _awaitable(obj):
    if _type(obj) is coroutine:
        if _generator_state(obj) == _DELEGATING:
            raise RuntimeError("coroutine is being awaited already")
        return obj
    source = _required(obj, "__await__", "object % can't be used in 'await' expression")()
    if _type(source) is coroutine:
        raise TypeError("__await__() returned a coroutine")
    if _lookup(_type(source), "__next__") is _missing:
        raise TypeError(f"__await__() returned non-iterator of type '{_type_name(source)}'")
    return _delegate(source)


def aiter(iterable, /):
    source = _required(iterable, "__aiter__", "'%' object is not an async iterable")()
    if _lookup(_type(source), "__anext__") is _missing:
        raise TypeError(f"aiter() returned not an async iterator of type '{_type_name(source)}'")
    return source


def _async_iter(iterable):
    source = _required(iterable, "__aiter__", "'async for' requires an object with __aiter__ method, got %")()
    if _lookup(_type(source), "__anext__") is _missing:
        raise TypeError(
            f"'async for' received an object from __aiter__ that does not implement __anext__: {_type_name(source)}"
        )
    return source


def _async_next(source):
    step = anext(source)
    if _lookup(_type(step), "__await__") is _missing:
        raise TypeError(f"'async for' received an invalid object from __anext__: {_type_name(step)}")
    return _awaitable(step)


async def _anext_or(source, default):
    try:
        return await anext(source)
    except StopAsyncIteration:
        return default


def anext(source, default=_missing, /):
    method = _required(source, "__anext__", "'%' object is not an async iterator")
    return method() if default is _missing else _anext_or(source, default)


def _ends_async_iteration(error):
    return isinstance(error, StopAsyncIteration)


class _AsyncItem:
    """Tells an asynchronous generator's own items from what its awaits yield."""

    def __init__(self, value):
        self.value = value


def _async_yield(value):
    return _AsyncItem(value)


def _async_step(source, resume, value):
    if _generator_state(source) == _DELEGATING:
        raise RuntimeError("anext(): asynchronous generator is already running")
    if resume is _throw_in and _generator_state(source) == _FINISHED:
        return
    while True:
        try:
            item = resume(source, value)
        except StopIteration:
            break
        if _type(item) is _AsyncItem:
            return item.value
        try:
            value = yield item
            resume = _send
        except BaseException as error:
            value = error
            resume = _throw_in
    raise StopAsyncIteration


class async_generator_asend:
    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create
    __await__ = _itself
    __iter__ = _itself
    __next__ = _next_builtin
    send = _send
    throw = _throw
    close = _close


class async_generator:
    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create
    __aiter__ = _itself

    @property
    def ag_running(self):
        return _generator_state(self) == _RUNNING

    @property
    def ag_frame(self):
        return _frame_of(self)

    def __anext__(self):
        return self.asend(None)

    def asend(self, value, /):
        return _disguise(_async_step(self, _send, value), async_generator_asend)

    def athrow(self, kind, value=None, traceback=None, /):
        return _disguise(_async_step(self, _throw_in, _to_throw(kind, value, traceback)), async_generator_asend)

    async def aclose(self):
        if _generator_state(self) == _FINISHED:
            return
        try:
            await self.athrow(GeneratorExit)
        except (GeneratorExit, StopAsyncIteration):
            return
        raise RuntimeError("async generator ignored GeneratorExit")
