a = b = "unchanged"
try:
    a, b = [1]
except Exception as e:
    print(type(e).__name__, e)
try:
    a, b = 1, 2, 3
except Exception as e:
    print(type(e).__name__, e)
try:
    a, b = iter("")
except Exception as e:
    print(type(e).__name__, e)
try:
    a, *rest, b = [1]
except Exception as e:
    print(type(e).__name__, e)
try:
    a, b = 5
except Exception as e:
    print(type(e).__name__, e)
try:
    a, *b = None
except Exception as e:
    print(type(e).__name__, e)
print(a, b)
