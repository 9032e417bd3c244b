from typing import *

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

T = TypeVar("T")
for hint in (List[int], Dict[str, List["X"]], Optional[int], Union[int, str, None], Union[int], Tuple[int, ...], Any, T,
             Callable[[int, str], None], Callable[..., T], Literal["a", 1], Type[int], List[T][str], Optional[T] | str,
             Iterable[int] | None, Annotated[int, "x"], ClassVar[int], Final, Sequence, NewType("Id", int), Tuple[()]):
    print(hint)
print(get_origin(List[int]), get_args(Dict[str, int]), get_origin(Optional[int]) is Union, get_origin(Sequence[int]), get_origin(1))
print(Optional[int] == Union[None, int] == (int | None), List[int] == List[int], List[int] == List[str], cast(int, "x"))
print(isinstance([], List), isinstance({}, Mapping), isinstance(len, Callable), isinstance(None, Optional[int]), isinstance(1, SupportsInt))
attempt(lambda: isinstance([], List[int]))

class Node:
    next: Optional["Node"]
    size: "int"
def visit(node: "Node", depth: Annotated[int, 0]) -> None: ...
print(get_type_hints(Node), get_type_hints(visit))
