items = [3, 1, 2]

def meddle(n):
    items.append(0)
    return n

try:
    items.sort(key=meddle)
except Exception as e:
    print(type(e).__name__, e)
print(items)
