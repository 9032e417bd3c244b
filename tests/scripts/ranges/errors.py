try:
    range()
except Exception as e:
    print(type(e).__name__, e)
try:
    range(1, 2, 3, 4)
except Exception as e:
    print(type(e).__name__, e)
try:
    range(1.0)
except Exception as e:
    print(type(e).__name__, e)
try:
    range(0, "5")
except Exception as e:
    print(type(e).__name__, e)
try:
    range(0, 5, 0)
except Exception as e:
    print(type(e).__name__, e)
try:
    range(stop=1)
except Exception as e:
    print(type(e).__name__, e)
