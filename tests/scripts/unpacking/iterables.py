for source in ([1, 2], (1, 2), "ab", range(2), {"x": 1, "y": 2}, iter([3, 4]), (n for n in (5, 6))):
    a, b = source
    print(a, b)
[only] = [9]
() = []
print(only)
