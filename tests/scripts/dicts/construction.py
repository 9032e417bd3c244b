print({}, dict(), {"a": 1, "b": 2, "a": 3}, dict(a=1), dict([(1, 2), "xy"], z=0), dict({1: 2}))
print(dict.fromkeys("ab"), dict.fromkeys(range(2), 0))
try:
    dict([1])
except Exception as e:
    print(type(e).__name__, e)
try:
    dict([(1, 2), (1, 2, 3)])
except Exception as e:
    print(type(e).__name__, e)
try:
    dict(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    dict({}, {})
except Exception as e:
    print(type(e).__name__, e)
