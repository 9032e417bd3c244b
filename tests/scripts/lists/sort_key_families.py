def check(items):
    for reverse in False, True:
        print(sorted(items, reverse=reverse))

check([0.0, -0.0, 0, False, 2**60 + 1, 2.0**60, 2**60, -1.5, float("-inf"), True])
check(["abcdefgh2", "abcdefgh1", "a\0", "a", "", "é", "abcdefgh"])
check([(1, "b"), (), (1, "a"), (0.5,), (1,)])
check([[2], [1, 5], [1]])
check([3.0, float("nan"), 1.0, 2.0])
try:
    sorted([(1,), [1]])
except Exception as e:
    print(type(e).__name__, e)
try:
    sorted([(1, 2), (1, "a")])
except Exception as e:
    print(type(e).__name__, e)
