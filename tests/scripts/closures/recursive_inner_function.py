def make():
    def depth(n):
        return 0 if n == 0 else 1 + depth(n - 1)
    original = depth
    print(original(5))
    depth = lambda n: 100
    print(original(5))

make()
