def last(items):
    for item in items:
        pass
    return item

def parsed(text):
    try:
        value = int(text)
    except ValueError:
        pass
    return value

print(last([1]), parsed("2"))
try:
    last([])
except Exception as e:
    print(type(e).__name__, e)
try:
    parsed("x")
except Exception as e:
    print(type(e).__name__, e)
