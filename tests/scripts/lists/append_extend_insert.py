items = []
print(items.append([1]), items.extend("ab"))
for index in (0, -1, 99, -99):
    items.insert(index, index)
items.extend(items)
print(items)
try:
    items.append()
except Exception as e:
    print(type(e).__name__, e)
try:
    items.extend(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    items.insert(0)
except Exception as e:
    print(type(e).__name__, e)
