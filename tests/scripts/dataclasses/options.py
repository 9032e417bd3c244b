from dataclasses import dataclass, field, InitVar, KW_ONLY, make_dataclass
from typing import ClassVar

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

@dataclass(frozen=True, order=True)
class Version:
    major: int
    note: str = field(default="", compare=False, repr=False)

@dataclass
class Job:
    count: ClassVar[int] = 0
    name: str
    scale: InitVar[int] = 2
    tags: list = field(default_factory=list)
    size: int = field(init=False)
    _: KW_ONLY
    urgent: bool = False
    def __post_init__(self, scale):
        self.size = len(self.name) * scale

@dataclass
class Child(Job):
    extra: int = 1

@dataclass(slots=True)
class Slim:
    x: int = 3

class Watched(Job):
    def __setattr__(self, name, value):
        print("set", name)
        super().__setattr__(name, value)

print(sorted([Version(2), Version(1, "z")]), {Version(1): 1}[Version(1, "x")], Version(1) >= Version(1))
attempt(lambda: setattr(Version(1), "major", 2))
attempt(lambda: delattr(Version(1), "major"))
print(Job("ab"), Child("a", 5, [1], 7, urgent=True), Job("a").tags is Job("a").tags, Slim(), Slim.__slots__)
attempt(lambda: setattr(Slim(), "y", 1))
Watched("w")
print(make_dataclass("Made", ["a", ("b", int, 2)])(1))
attempt(lambda: make_dataclass("Bad", [("a", list, [])]))
attempt(lambda: make_dataclass("Bad", [("a", int, 1), "b"]))
attempt(lambda: make_dataclass("Bad", [], bases=(Version,)))
