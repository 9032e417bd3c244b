for args in ((3,), (0,), (-2,), (2, 5), (5, 2), (0, 10, 3), (0, 9, 3), (5, 0, -2), (0, 5, -1)):
    r = range(*args)
    print(r, list(r), len(r), list(reversed(r)), r.start, r.stop, r.step)
