items = [1, 2, 3]
try:
    items[::0]
except Exception as e:
    print(type(e).__name__, e)
try:
    items[1.0:]
except Exception as e:
    print(type(e).__name__, e)
try:
    items[:"a"]
except Exception as e:
    print(type(e).__name__, e)
try:
    items[0, 1]
except Exception as e:
    print(type(e).__name__, e)
try:
    len(items)[1:]
except Exception as e:
    print(type(e).__name__, e)
try:
    items[0:1] = 5
except Exception as e:
    print(type(e).__name__, e)
