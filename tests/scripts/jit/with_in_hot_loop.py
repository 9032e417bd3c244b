class Guard:
    exits = 0
    def __enter__(self):
        return 2
    def __exit__(self, kind, error, trace):
        self.exits += 1
        return kind is ZeroDivisionError

def run(guard):
    total = 0
    for n in range(8000):
        with guard as step:
            total += step
            total += 10 // (n - 6000)
    return total, guard.exits

print(run(Guard()))
