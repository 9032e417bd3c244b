"""Tools for `with`."""

from abc import ABC, abstractmethod


def _named_after(wrapper, wrapped):
    for name in ("__module__", "__name__", "__qualname__", "__doc__"):
        if hasattr(wrapped, name):
            setattr(wrapper, name, getattr(wrapped, name))
    wrapper.__wrapped__ = wrapped
    return wrapper


class AbstractContextManager(ABC):
    __class_getitem__ = classmethod(GenericAlias)

    def __enter__(self):
        return self

    @abstractmethod
    def __exit__(self, kind, error, trace):
        return None

    @classmethod
    def __subclasshook__(cls, other):
        return _has_methods(other, "__enter__", "__exit__") if cls is AbstractContextManager else NotImplemented


class AbstractAsyncContextManager(ABC):
    __class_getitem__ = classmethod(GenericAlias)

    async def __aenter__(self):
        return self

    @abstractmethod
    async def __aexit__(self, kind, error, trace):
        return None

    @classmethod
    def __subclasshook__(cls, other):
        return _has_methods(other, "__aenter__", "__aexit__") if cls is AbstractAsyncContextManager else NotImplemented


class ContextDecorator:
    def _fresh(self):
        return self

    def __call__(self, function):
        def within(*args, **kwargs):
            with self._fresh():
                return function(*args, **kwargs)

        return _named_after(within, function)


class AsyncContextDecorator:
    def _fresh(self):
        return self

    def __call__(self, function):
        async def within(*args, **kwargs):
            async with self._fresh():
                return await function(*args, **kwargs)

        return _named_after(within, function)


class _FromGenerator:
    def __init__(self, function, args, kwargs):
        self.gen = function(*args, **kwargs)
        self._call = function, args, kwargs

    def _fresh(self):
        return _type(self)(*self._call)


def _came_back(raised, thrown):
    """Whether the generator just let the exception through. It turns a stop into a RuntimeError."""
    is_stop = isinstance(thrown, (StopIteration, StopAsyncIteration))
    return raised is thrown or (is_stop and isinstance(raised, RuntimeError) and raised.__cause__ is thrown)


class _GeneratorContextManager(_FromGenerator, ContextDecorator):
    def __enter__(self):
        for value in self.gen:
            return value
        raise RuntimeError("generator didn't yield")

    def __exit__(self, kind, error, trace):
        if kind is None:
            for _ in self.gen:
                raise RuntimeError("generator didn't stop")
            return False
        error = kind() if error is None else error
        try:
            self.gen.throw(error)
        except BaseException as raised:
            if _came_back(raised, error):
                error.__traceback__ = trace
                return False
            if isinstance(raised, StopIteration):
                return True
            raise
        raise RuntimeError("generator didn't stop after throw()")


class _AsyncGeneratorContextManager(_FromGenerator, AsyncContextDecorator):
    async def __aenter__(self):
        async for value in self.gen:
            return value
        raise RuntimeError("generator didn't yield")

    async def __aexit__(self, kind, error, trace):
        if kind is None:
            async for _ in self.gen:
                raise RuntimeError("generator didn't stop")
            return False
        error = kind() if error is None else error
        try:
            await self.gen.athrow(error)
        except BaseException as raised:
            if _came_back(raised, error):
                error.__traceback__ = trace
                return False
            if isinstance(raised, StopAsyncIteration):
                return True
            raise
        raise RuntimeError("generator didn't stop after athrow()")


def contextmanager(function):
    return _named_after(lambda *args, **kwargs: _GeneratorContextManager(function, args, kwargs), function)


def asynccontextmanager(function):
    return _named_after(lambda *args, **kwargs: _AsyncGeneratorContextManager(function, args, kwargs), function)


class closing:
    def __init__(self, thing):
        self.thing = thing

    def __enter__(self):
        return self.thing

    def __exit__(self, *details):
        self.thing.close()


class aclosing:
    def __init__(self, thing):
        self.thing = thing

    async def __aenter__(self):
        return self.thing

    async def __aexit__(self, *details):
        await self.thing.aclose()


class suppress:
    def __init__(self, *classes):
        self._classes = classes

    def __enter__(self):
        pass

    def __exit__(self, kind, error, trace):
        return kind is not None and issubclass(kind, self._classes)


class nullcontext:
    def __init__(self, enter_result=None):
        self.enter_result = enter_result

    def __enter__(self):
        return self.enter_result

    def __exit__(self, *details):
        pass

    async def __aenter__(self):
        return self.enter_result

    async def __aexit__(self, *details):
        pass


class _Stack:
    __class_getitem__ = classmethod(GenericAlias)

    def __init__(self):
        # Each exit function, and whether to await its result.
        self._exits = []

    def pop_all(self):
        other = _type(self)()
        other._exits, self._exits = self._exits, []
        return other

    def _push(self, exit, name, is_async):
        method = _special(exit, name)
        self._exits.append((exit if method is _missing else method, is_async))
        return exit

    def push(self, exit):
        return self._push(exit, "__exit__", False)

    def enter_context(self, manager):
        exit, value = _with_enter(manager)
        self._exits.append((exit, False))
        return value

    def callback(self, callback, /, *args, **kwargs):
        def exit(*details):
            callback(*args, **kwargs)

        self._exits.append((exit, False))
        return callback

    async def _unwind(self, original):
        """Gives the exception that is left. It pauses only for an asynchronous exit."""
        error = original
        while self._exits:
            exit, is_async = self._exits.pop()
            try:
                verdict = exit(None, None, None) if error is None else _with_exit(exit, error)
                if (await verdict) if is_async else verdict:
                    error = None
            except BaseException as raised:
                # As in nested statements, the context is what this exit was given.
                if raised is not error and raised.__context__ in (None, original):
                    raised.__context__ = error
                error = raised
        return error


def _finish(left, original):
    if left is None or left is original:
        return left is not original
    context = left.__context__
    try:
        raise left
    finally:
        left.__context__ = context


class ExitStack(_Stack):
    def __enter__(self):
        return self

    def __exit__(self, kind, error, trace):
        try:
            self._unwind(error).send(None)
        except StopIteration as stop:
            left = stop.value
        return _finish(left, error)

    def close(self):
        self.__exit__(None, None, None)


class AsyncExitStack(_Stack):
    async def __aenter__(self):
        return self

    async def __aexit__(self, kind, error, trace):
        return _finish(await self._unwind(error), error)

    async def aclose(self):
        await self.__aexit__(None, None, None)

    async def enter_async_context(self, manager):
        exit, entering = _async_with_enter(manager)
        value = await entering
        self._exits.append((exit, True))
        return value

    def push_async_exit(self, exit):
        return self._push(exit, "__aexit__", True)

    def push_async_callback(self, callback, /, *args, **kwargs):
        async def exit(*details):
            await callback(*args, **kwargs)

        self._exits.append((exit, True))
        return callback
