from abc import ABC, abstractmethod

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

class Shape(ABC):
    @abstractmethod
    def area(self): return 0
    @property
    @abstractmethod
    def name(self): ...
    @classmethod
    @abstractmethod
    def make(cls): ...

class Half(Shape):
    name = "half"
    def __init__(self, x): pass
    @classmethod
    def make(cls): pass

class Whole(Half):
    def area(self): return super().area() + 1

attempt(Shape)
attempt(lambda: Half(1))
attempt(lambda: Whole(1).area())
print(sorted(Shape.__abstractmethods__), isinstance(Whole(1), Shape), isinstance(1, Shape), type(Shape))
