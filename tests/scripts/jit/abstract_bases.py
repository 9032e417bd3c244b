from abc import ABC, ABCMeta


class Shape(ABC):
    pass


class Round(Shape):
    pass


class Disc(Round):
    pass


class Stranger:
    pass


class Everything(ABCMeta):
    def __instancecheck__(cls, obj):
        return True


class Open(metaclass=Everything):
    pass


class Hooked(ABC):
    pass


counts = [0] * 5
for n in range(300):
    if n == 100:
        Round.register(Stranger)
    if n == 200:
        Hooked.__subclasshook__ = classmethod(lambda cls, other: other is float)
    for item in (Disc(), Stranger(), 1.5) if n >= 200 else (Disc(), Stranger()) if n >= 100 else (Disc(), 5):
        counts[0] += isinstance(item, Shape)
        counts[1] += isinstance(item, (int, Round))
        counts[2] += isinstance(item, Open)
        counts[3] += type(item) is float and isinstance(item, Hooked)
        counts[4] += issubclass(type(item), Shape) + isinstance(str(n), Hooked)
print(counts)
