class Bag: pass

bag = Bag()
setattr(bag, "a b", 1)
print(getattr(bag, "a b"), getattr(bag, "c", None), hasattr(bag, "a b"), getattr([1], "pop")())
delattr(bag, "a b")
try:
    getattr(bag, "a b")
except Exception as e:
    print(type(e).__name__, e)
try:
    getattr(bag, 1)
except Exception as e:
    print(type(e).__name__, e)
try:
    setattr([], "a", 1)
except Exception as e:
    print(type(e).__name__, e)
try:
    vars(1)
except Exception as e:
    print(type(e).__name__, e)
