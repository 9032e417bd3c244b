print(int(2.9), int(-2.9), int(-0.5), int(True), int(1e15), int(1e19), int(-1e38))
try:
    int(float("inf"))
except Exception as e:
    print(type(e).__name__, e)
try:
    int(float("nan"))
except Exception as e:
    print(type(e).__name__, e)
try:
    int(None)
except Exception as e:
    print(type(e).__name__, e)
try:
    int([1])
except Exception as e:
    print(type(e).__name__, e)
