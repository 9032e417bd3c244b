items = (1, 2, 3)
print(items[0], items[-1], items[1:], items[::-1], items[5:])
try:
    items[3]
except Exception as e:
    print(type(e).__name__, e)
try:
    items[-4]
except Exception as e:
    print(type(e).__name__, e)
try:
    items[None]
except Exception as e:
    print(type(e).__name__, e)
