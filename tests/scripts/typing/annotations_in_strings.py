from __future__ import annotations

import typing
from dataclasses import dataclass
from functools import singledispatch
from typing import Annotated, Callable, List, Literal, Optional, Union, get_type_hints

Tree = Union[int, List["Tree"]]

@dataclass
class Node:
    class Kind:
        pass

    children: list[Node]
    parent: Optional["Node"]
    table: dict[str, int | None]
    row: tuple[int, ...]
    nothing: tuple[()]
    kind: Kind
    mode: Literal["r", -1, True]
    hook: typing.Callable[[int, Node], None]
    size: Annotated[int, "bytes"]
    tree: Tree

for name, hint in get_type_hints(Node).items():
    print(name, hint)
print(get_type_hints(Node, include_extras=True)["size"])

def lost(x: list[Missing]):
    pass

try:
    get_type_hints(lost)
except NameError as error:
    print(error)

@singledispatch
def describe(value):
    return "other"

@describe.register
def _(value: int | float):
    return "number"

print(describe(1.5), describe("a"))
