inf = float("inf")
print(4**0.5, 2.0**10, 2.0**-2, (-2.0) ** 3, (-8) ** 2.0, 0.0**0, (-0.0) ** 3)
print(inf**0, inf**-1, 0.5**inf, 1 ** float("nan"), (-inf) ** 3, 2.0**-1080)
try:
    0.0**-1
except Exception as e:
    print(type(e).__name__, e)
try:
    10.0**400
except OverflowError:
    print("overflow")
