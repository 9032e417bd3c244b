pair = (1, [])
pair[1].append(2)
try:
    pair[0] = 0
except Exception as e:
    print(type(e).__name__, e)
try:
    del pair[0]
except Exception as e:
    print(type(e).__name__, e)
try:
    pair.append(3)
except Exception as e:
    print(type(e).__name__, e)
print(pair)
