source = iter(range(6))
try:
    a, b = source
except Exception as e:
    print(type(e).__name__, e)
print(list(source))
