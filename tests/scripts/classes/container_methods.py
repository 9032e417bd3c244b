class Echo:
    def __getitem__(self, key): return key
    def __setitem__(self, key, value): print("set", key, value)
    def __delitem__(self, key): print("del", key)
    def __contains__(self, item): return item
    def __reversed__(self): return iter("ba")

x = Echo()
x[-1] += 5
del x["k"]
print(5 in x, 0 in x, 0 not in x, list(reversed(x)))
try:
    object()[0]
except Exception as e:
    print(type(e).__name__, e)
try:
    object()[0] = 1
except Exception as e:
    print(type(e).__name__, e)
