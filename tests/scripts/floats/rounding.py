print([round(x) for x in (0.5, 1.5, 2.5, -0.5, -1.5, 0.49999999999999994, 1e18)])
print(round(2.675, 2), round(0.125, 2), round(0.375, 2), round(1.005, 2), round(-0.04, 1))
print(round(1250.0, -2), round(2.5, 0), round(1e300, 5), round(1.5, 400), round(1.5, -400))
try:
    round(1.5, 1.0)
except Exception as e:
    print(type(e).__name__, e)
try:
    round("1.5")
except Exception as e:
    print(type(e).__name__, e)
