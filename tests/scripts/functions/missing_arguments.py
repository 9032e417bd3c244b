def three(a, b, c, d=0):
    pass

try:
    three()
except Exception as e:
    print(type(e).__name__, e)
try:
    three(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    three(1, 2)
except Exception as e:
    print(type(e).__name__, e)
try:
    three(b=1, d=2)
except Exception as e:
    print(type(e).__name__, e)
