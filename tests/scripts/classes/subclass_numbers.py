class Clock(int):
    def __new__(cls, hour):
        return super().__new__(cls, hour % 12)
    def __add__(self, other):
        return Clock(int(self) + other)

class Metres(float):
    def __str__(self):
        return f"{float(self)} m"

c = Clock(23)
print(c, c + 3, 3 + c, type(c * 2).__name__, list(range(20))[c], {11: "found"}[c])
print(Metres(2), Metres("1.5") * 2, [Metres(2)], Metres(2) > 1)
