"""The abstract collections."""

# This makes the module an attribute of its package.
import collections.abc
from abc import ABCMeta, abstractmethod


def _recognised_by(*names):
    """Makes any class with these methods count as a subclass."""

    def decorate(cls):
        cls.__subclasshook__ = classmethod(
            lambda asked, other: _has_methods(other, *names) if asked is cls else NotImplemented
        )
        cls.__class_getitem__ = classmethod(GenericAlias)
        return cls

    return decorate


@_recognised_by("__hash__")
class Hashable(metaclass=ABCMeta):
    __slots__ = ()

    @abstractmethod
    def __hash__(self):
        return 0


@_recognised_by("__call__")
class Callable(metaclass=ABCMeta):
    __slots__ = ()

    @abstractmethod
    def __call__(self, /, *args, **kwargs):
        return False


@_recognised_by("__len__")
class Sized(metaclass=ABCMeta):
    __slots__ = ()

    @abstractmethod
    def __len__(self):
        return 0


@_recognised_by("__contains__")
class Container(metaclass=ABCMeta):
    __slots__ = ()

    @abstractmethod
    def __contains__(self, item):
        return False


@_recognised_by("__iter__")
class Iterable(metaclass=ABCMeta):
    __slots__ = ()

    @abstractmethod
    def __iter__(self):
        return iter(())


@_recognised_by("__iter__", "__next__")
class Iterator(Iterable):
    __slots__ = ()
    __iter__ = _itself

    @abstractmethod
    def __next__(self):
        raise StopIteration


@_recognised_by("__iter__", "__reversed__")
class Reversible(Iterable):
    __slots__ = ()

    @abstractmethod
    def __reversed__(self):
        return iter(())


@_recognised_by("__len__", "__iter__", "__contains__")
class Collection(Sized, Iterable, Container):
    __slots__ = ()


def _raise_thrown(kind, value=None, trace=None):
    raise _to_throw(kind, value, trace)


def _close_by_throwing(self):
    try:
        self.throw(GeneratorExit)
    except (GeneratorExit, StopIteration):
        return
    raise RuntimeError("generator ignored GeneratorExit")


@_recognised_by("__iter__", "__next__", "send", "throw", "close")
class Generator(Iterator):
    __slots__ = ()
    close = _close_by_throwing

    def __next__(self):
        return self.send(None)

    @abstractmethod
    def send(self, value):
        raise StopIteration

    @abstractmethod
    def throw(self, *details):
        _raise_thrown(*details)


@_recognised_by("__await__")
class Awaitable(metaclass=ABCMeta):
    __slots__ = ()

    @abstractmethod
    def __await__(self):
        yield


@_recognised_by("__await__", "send", "throw", "close")
class Coroutine(Awaitable):
    __slots__ = ()
    send, throw, close = Generator.send, Generator.throw, _close_by_throwing


@_recognised_by("__aiter__")
class AsyncIterable(metaclass=ABCMeta):
    __slots__ = ()

    @abstractmethod
    def __aiter__(self):
        pass


@_recognised_by("__aiter__", "__anext__")
class AsyncIterator(AsyncIterable):
    __slots__ = ()
    __aiter__ = _itself

    @abstractmethod
    async def __anext__(self):
        raise StopAsyncIteration


@_recognised_by("__aiter__", "__anext__", "asend", "athrow", "aclose")
class AsyncGenerator(AsyncIterator):
    __slots__ = ()

    async def __anext__(self):
        return await self.asend(None)

    @abstractmethod
    async def asend(self, value):
        raise StopAsyncIteration

    @abstractmethod
    async def athrow(self, *details):
        _raise_thrown(*details)

    async def aclose(self):
        try:
            await self.athrow(GeneratorExit)
        except (GeneratorExit, StopAsyncIteration):
            return
        raise RuntimeError("asynchronous generator ignored GeneratorExit")
