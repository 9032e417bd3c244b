r = range(10, 30, 4)
print(r[0], r[-1], r[1:3], r[::-1], r[::2], r[9:])
try:
    r[5]
except Exception as e:
    print(type(e).__name__, e)
try:
    r[-6]
except Exception as e:
    print(type(e).__name__, e)
try:
    r["a"]
except Exception as e:
    print(type(e).__name__, e)
