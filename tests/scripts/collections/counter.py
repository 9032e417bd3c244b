from collections import Counter
letters = Counter("abracadabra")
print(letters, letters["z"], "z" in letters, letters.most_common(2), letters.total(), "".join(letters.elements()))
a, b = Counter(x=3, y=1), Counter({"x": 1, "y": 2, "z": -1})
print(a + b, a - b, a | b, a & b, +b, -b, Counter())
print(a == Counter(x=3, y=1, w=0), a <= a, a < a, a > Counter(x=1), a == {"x": 3, "y": 1}, a != b)
a.update("xq")
a.subtract(b, q=5)
del a["absent"]
print(a)
a += b
a -= Counter(x=1)
print(a, a.copy())
try:
    Counter(5)
except Exception as e:
    print(type(e).__name__, e)
try:
    Counter.fromkeys("a")
except Exception as e:
    print(type(e).__name__, e)
