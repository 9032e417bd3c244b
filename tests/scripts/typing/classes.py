from typing import Generic, TypeVar, NamedTuple, TypedDict, NotRequired, Protocol, runtime_checkable, List, Iterator

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

T = TypeVar("T")
class Box(Generic[T]):
    def __init__(self, item: T): self.item = item
class IntBox(Box[int]): pass
class Stack(List[T]): pass
class Ones(Iterator[int]):
    def __next__(self): return 1

print(Box[int], Box[int](1).item, IntBox.__mro__, Box.__parameters__, Stack[int]([1]), Stack.__bases__, next(iter(Ones())))
attempt(lambda: Box[int, str])
attempt(lambda: IntBox[int])

class Pair(NamedTuple):
    """Two things."""
    left: int
    right: str = "r"
    def swapped(self): return Pair(self.right, self.left)

print(Pair(1), Pair(1).swapped(), Pair._fields, Pair.__doc__, Pair.__annotations__, NamedTuple("P", [("x", int)])(1))

class Movie(TypedDict):
    title: str
    year: NotRequired[int]
class Rated(Movie, total=False):
    stars: int
print(Rated(title="x"), type(Movie()), sorted(Rated.__optional_keys__), list(Rated.__annotations__), TypedDict("D", {"a": int})(a=1))
attempt(lambda: isinstance({}, Movie))

@runtime_checkable
class Closes(Protocol):
    def close(self): return "default"
class Silent(Protocol[T]):
    size: int
class Door:
    def close(self): pass
class Explicit(Closes): pass
print(isinstance(Door(), Closes), isinstance(1, Closes), issubclass(Door, Closes), Explicit().close(), isinstance(Door(), Explicit))
attempt(Closes)
attempt(lambda: isinstance(1, Silent))
