lazy = map(print, "ab")
print("made")
next(lazy)
print(list(map(pow, [2, 3], [3, 2, 1])), list(map(int, "12")), isinstance(lazy, map))
print(list(filter(None, [0, 1, "", "a"])), list(filter(lambda n: n % 2, range(5))))
try:
    map(abs)
except Exception as e:
    print(type(e).__name__, e)
try:
    list(map(1, [1]))
except Exception as e:
    print(type(e).__name__, e)
try:
    filter(None, 1)
except Exception as e:
    print(type(e).__name__, e)
