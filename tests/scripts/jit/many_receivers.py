def make(k):
    class Part:
        shared = k
        def __init__(self):
            self.own = k
        def weigh(self, n):
            return n + k
    return Part()

def run(parts):
    total = 0
    for n in range(9000):
        part = parts[n % len(parts)]
        total += part.weigh(1) + part.own + part.shared + getattr(part, "own") + hasattr(part, "late")
        bound = part.weigh
        total += bound(2)
        if n == 3000:
            type(parts[11]).shared = 100
            type(parts[10]).late = 1
        if n == 4000:
            parts[11].weigh = abs
        if n == 5000:
            type(parts[9]).own = property(lambda self: 7)
        if n == 8950:
            print(total)
            del parts[10].own

try:
    run([make(k) for k in range(12)])
except AttributeError as error:
    print(error)
