from dataclasses import dataclass, field

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

@dataclass
class Plain:
    a: int
    b: int
    c: int = 0

@dataclass(frozen=True)
class General:
    a: int
    b: int
    c: list = field(default_factory=list)
    d: int = field(kw_only=True)

for cls in (Plain, General):
    attempt(lambda: cls())
    attempt(lambda: cls(1, 2))
    attempt(lambda: cls(b=1, d=1))
    attempt(lambda: cls(1, 2, 3, 4))
    attempt(lambda: cls(1, 2, 3, 4, d=1))
    attempt(lambda: cls(1, 2, a=1))
    attempt(lambda: cls(1, 2, z=1))
    attempt(lambda: cls(1, b=2, d=3))
