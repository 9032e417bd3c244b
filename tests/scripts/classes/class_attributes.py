class Counter:
    count = 0
    shared = []

a, b = Counter(), Counter()
a.count += 1
a.shared.append(1)
Counter.count = 10
print(a.count, b.count, b.shared)
del a.count
print(a.count)
del Counter.count
try:
    a.count
except Exception as e:
    print(type(e).__name__, e)
try:
    Counter.count
except Exception as e:
    print(type(e).__name__, e)
try:
    int.extra = 1
except Exception as e:
    print(type(e).__name__, e)
