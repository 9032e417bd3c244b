class Pair(tuple):
    def __new__(cls, a, b):
        return super().__new__(cls, (a, b))
    @property
    def left(self):
        return self[0]

p = Pair(1, 2)
a, b = p
print(p, p.left, a, b, p == (1, 2), {(1, 2): "found"}[p], type(p + p).__name__)
