def area(width, height):
    pass

try:
    area(1, 2, depth=3)
except Exception as e:
    print(type(e).__name__, e)
try:
    area(1, width=2)
except Exception as e:
    print(type(e).__name__, e)
try:
    area(1, 2, **{"height": 3})
except Exception as e:
    print(type(e).__name__, e)
