class Plain: pass

p = Plain()
p.__len__ = lambda: 1
try:
    len(p)
except Exception as e:
    print(type(e).__name__, e)
Plain.__len__ = lambda self: 2
print(len(p), p.__len__())
del Plain.__len__
try:
    len(p)
except Exception as e:
    print(type(e).__name__, e)
