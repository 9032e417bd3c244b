from dataclasses import dataclass, fields, asdict, astuple, replace, is_dataclass

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

@dataclass
class Point:
    x: int
    y: float = 0.5
    def norm(self): return self.x + self.y

@dataclass
class Line:
    ends: list

p = Point(1)
print(p, Point(y=1, x=2), p == Point(1, 0.5), p != Point(2), p == (1, 0.5), p.norm(), vars(p), Point.y, Point.__match_args__)
print([(f.name, f.type) for f in fields(p)], asdict(Line([p])), astuple(p), replace(p, y=2), is_dataclass(p), is_dataclass(1))
line = Line([])
line.ends.append(line)
print(line, [name for name in vars(Point) if "plain" in name])
match p:
    case Point(x, y): print(x, y)
attempt(lambda: hash(p))
attempt(lambda: p < p)
attempt(lambda: asdict(Point))
attempt(lambda: replace(p, z=1))
