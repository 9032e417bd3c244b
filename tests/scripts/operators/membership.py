print(2 in [1, 2], 2.0 in (1, 2), 3 not in {1}, "k" in {"k": 0}, "bc" in "abc", 4 in range(0, 9, 2))
source = iter([1, 2, 3])
print(2 in source, list(source))
try:
    1 in 5
except Exception as e:
    print(type(e).__name__, e)
try:
    1 in "abc"
except Exception as e:
    print(type(e).__name__, e)
try:
    [] in {}
except Exception as e:
    print(type(e).__name__, e)
