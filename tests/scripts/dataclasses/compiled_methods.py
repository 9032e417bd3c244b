# The compiler guesses each class's fields. These are guessed rightly, and then wrongly.
from dataclasses import FrozenInstanceError, InitVar, dataclass, field, replace
from typing import ClassVar

serial = iter(range(1000))


@dataclass(order=True)
class Base:
    count: ClassVar[int] = 0
    name: str
    number: int = field(default_factory=lambda: next(serial))
    tags: list = field(default_factory=list)

    def __post_init__(self):
        Base.count += 1


@dataclass
class Derived(Base):
    number: int = 7
    extra: float = field(default=0.5, compare=False)


@dataclass(frozen=True, slots=True)
class Point:
    x: int
    y: tuple = field(default_factory=tuple)


@dataclass(frozen=True)
class Wide:
    a: int
    b: int
    c: int
    d: int = 4
    e: int = 5

    def __post_init__(self):
        object.__setattr__(self, "total", self.a + self.e)


@dataclass
class Empty:
    pass


for n in range(70):
    made = Base("a"), Base("b", tags=[n]), Derived("c"), Point(n), Point(y=(1,), x=n), Wide(n, 2, 3), Empty()
print(*made, Base.count, vars(made[5]), made[0].tags is not made[2].tags)
print(made[0] < made[1], Derived("c", extra=9) == made[2], {Point(69): 1}[made[3]], hash(made[3]) == hash((69, ())), Empty() == Empty())
print(replace(made[4], x=1), replace(made[1], name="z"))
for attempt in (lambda: Point(), lambda: Point(1, 2, 3), lambda: Base("a", size=1), lambda: setattr(made[5], "a", 1)):
    try:
        attempt()
    except (TypeError, FrozenInstanceError) as error:
        print(error)

shared = field(default_factory=dict)


@dataclass
class Named:
    options: dict = shared


@dataclass
class Scaled:
    size: int
    scale: InitVar[int] = 2

    def __post_init__(self, scale):
        self.size *= scale


Base = Scaled


@dataclass
class Rebound(Base):
    last: int = 0


print(Named(), Named().options is Named().options, Scaled(3), Rebound(1, 5, 9), Rebound(1) == Rebound(2, 1))
