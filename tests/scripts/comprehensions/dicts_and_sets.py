print({n % 3: n for n in range(7)})
print({v: k for k, v in {"a": 1, "b": 2}.items()})
print(sorted({n % 4 for n in range(10)}))
try:
    {[n] for n in range(1)}
except Exception as e:
    print(type(e).__name__, e)
try:
    {[n]: n for n in range(1)}
except Exception as e:
    print(type(e).__name__, e)
