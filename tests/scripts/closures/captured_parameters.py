def capture(a, b=2, *rest, c=3, **more):
    def read():
        return a, b, rest, c, more
    a += 100
    return read

print(capture(1)(), capture(1, 5, 6, c=7, d=8)())
