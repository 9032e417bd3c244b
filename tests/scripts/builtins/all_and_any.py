print(all([]), any([]), all([1, "a"]), all([1, 0]), any([0, ""]), any([0, 2]))
source = iter([0, 1, 0, 2, 3])
print(any(source), all(source), list(source))
try:
    any(1)
except Exception as e:
    print(type(e).__name__, e)
