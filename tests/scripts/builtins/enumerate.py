print(list(enumerate("ab")), list(enumerate("ab", -1)), list(enumerate("ab", start=2**63 - 1)))
source = enumerate("xyz")
print(next(source), list(source), list(source))
try:
    enumerate(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    enumerate("a", 1.0)
except Exception as e:
    print(type(e).__name__, e)
