for value in ([], (1,), [1, 2], range(5), [[1, 2], 3, 4], "ab", b"ab", {1: 2}, iter([1])):
    match value:
        case []: print("empty")
        case [only]: print("one", only)
        case (a, b): print("two", a, b)
        case [[a, *_], *rest]: print("nested", a, rest)
        case [first, *middle, last]: print("many", first, middle, last)
        case _: print("not a sequence")
