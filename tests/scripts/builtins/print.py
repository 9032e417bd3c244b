print()
print(1, "a", None, sep="")
print(1, 2, sep=", ", end=".\n")
print(1, 2, sep=None, end=None, flush=True)
try:
    print(1, sep=0)
except Exception as e:
    print(type(e).__name__, e)
try:
    print(1, colour=0)
except Exception as e:
    print(type(e).__name__, e)
