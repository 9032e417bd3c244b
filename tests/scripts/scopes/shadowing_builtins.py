def size():
    return len("abc")

print(size())
len = lambda text: "shadowed"
print(size())
del len
print(size())
try:
    del len
except Exception as e:
    print(type(e).__name__, e)
