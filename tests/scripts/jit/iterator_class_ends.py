class Countdown:
    def __init__(self, left):
        self.left = left
    def __iter__(self):
        return self
    def __next__(self):
        if self.left == 0:
            raise StopIteration
        self.left -= 1
        return NotImplemented if self.left == 77 else self.left
    def __call__(self, n):
        return n + self.left

def run():
    total, adder = 0, Countdown(5)
    for round in range(60):
        for n in Countdown(100):
            total += 1 if n is NotImplemented else adder(n)
            if round == 40 and n == 3:
                Countdown.__call__ = lambda self, n: -n
        if round == 58:
            print(total)
            Countdown.__next__ = lambda self: 1 // 0

try:
    run()
except ZeroDivisionError as error:
    print(error)
