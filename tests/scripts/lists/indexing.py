items = [1, 2, 3]
items[-3] = 0
del items[1]
print(items, items[0], items[-1], items[-2])
try:
    items[2]
except Exception as e:
    print(type(e).__name__, e)
try:
    items[-3]
except Exception as e:
    print(type(e).__name__, e)
try:
    items[2] = 0
except Exception as e:
    print(type(e).__name__, e)
try:
    del items[2]
except Exception as e:
    print(type(e).__name__, e)
try:
    items["0"]
except Exception as e:
    print(type(e).__name__, e)
try:
    items[0.0]
except Exception as e:
    print(type(e).__name__, e)
