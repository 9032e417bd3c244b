class Countdown:
    def __init__(self, n):
        self.n = n
    def __iter__(self):
        return self
    def __next__(self):
        if not self.n:
            raise StopIteration
        self.n -= 1
        return self.n

class Wrong:
    def __iter__(self):
        return [1]

a, b = Countdown(2)
print(a, b, list(Countdown(3)), sum(Countdown(4)), 1 in Countdown(3), [n for n in Countdown(0)])
try:
    iter(Wrong())
except Exception as e:
    print(type(e).__name__, e)
