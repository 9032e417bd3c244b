class Plain: pass

class Version:
    def __init__(self, n):
        self.n = n
    def __eq__(self, other):
        return self.n == other.n if isinstance(other, Version) else NotImplemented
    def __lt__(self, other):
        return self.n < other.n

p = Plain()
print(p == p, p == Plain(), Version(1) != Version(1), Version(1) == 1, Version(2) > Version(1))
try:
    p < p
except Exception as e:
    print(type(e).__name__, e)
try:
    Version(1) <= Version(2)
except Exception as e:
    print(type(e).__name__, e)
