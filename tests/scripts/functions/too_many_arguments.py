def none(): pass
def one(a): pass
def some(a, b=0): pass

try:
    none(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    one(1, 2)
except Exception as e:
    print(type(e).__name__, e)
try:
    some(1, 2, 3)
except Exception as e:
    print(type(e).__name__, e)
