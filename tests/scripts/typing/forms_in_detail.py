import re
from typing import Any, Callable, ContextManager, Generic, List, Literal, Required, TypedDict, TypeVar
from typing import final, get_type_hints

def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)

T, R = TypeVar("T"), TypeVar("R")

@final
class Box(Generic[T]):
    pass

class Anything(Any):
    pass

class Options(TypedDict, total=False):
    name: Required[str]

print(Box[int]().__orig_class__, Box.__final__, get_type_hints(Options), isinstance(Anything(), Anything))
print(Literal[1, 1, Literal[True, 2]], Literal[1, 2] == Literal[2, 1], Literal[1] == Literal[True])
print(Callable[[T], R][int, str], List[int].__name__, int | Any, Any | None, list[Any], re.Pattern[str])
attempt(lambda: List[int]())
attempt(lambda: isinstance(1, Any))

class Scope(ContextManager[int]):
    def __exit__(self, *details):
        print("left")

with Scope() as scope:
    print(type(scope).__name__)
