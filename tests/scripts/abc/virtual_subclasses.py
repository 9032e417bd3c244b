from abc import ABC, ABCMeta

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

class Base(ABC): pass
class Middle(Base): pass
@Middle.register
class Stranger: pass
class Child(Stranger): pass

class Quacks(metaclass=ABCMeta):
    @classmethod
    def __subclasshook__(cls, other):
        return hasattr(other, "quack") or NotImplemented

print(issubclass(Child, Base), isinstance(Child(), Middle), Base in Child.__mro__)
print(isinstance(type("Duck", (), {"quack": 1})(), Quacks), isinstance(1, Quacks))
attempt(lambda: Base.register(1))
attempt(lambda: Middle.register(Base))
attempt(lambda: issubclass(1, Base))
