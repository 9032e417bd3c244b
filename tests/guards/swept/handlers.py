class Guarded:
    def __enter__(self): return self
    def __exit__(self, kind, error, trace): return kind is KeyError
def numbers(n):
    try:
        yield from range(n)
    finally:
        log.append('closed ' * n)
def depth(n): return [n, depth(n - 1)] if n else []
log = []
for n in numbers(3):
    with Guarded():
        try:
            {}[n, n]
        except KeyError as error:
            log.append(repr(error))
            raise
first, *rest = 'one two three'.split()
print(log, rest, depth(20) == depth(20))
