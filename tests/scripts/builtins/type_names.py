for value in (1, 2**100, 1.0, "", b"", None, ..., [], (), {}, set(), range(0), slice(0), len, lambda: 0, int,
              iter([]), {}.keys(), zip(), [].append, NotImplemented):
    print(type(value))
