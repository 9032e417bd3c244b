a, b = {"x": 1, "y": 2}, {"y": 2, "z": 3}
print(a.keys() & b.keys(), a.keys() - b.keys(), sorted(a.keys() | ["w"]), sorted(a.keys() ^ b.keys()))
print(a.items() & b.items(), a.keys() == {"x", "y"}, a.keys() >= {"x"}, a.keys().isdisjoint("pq"))
try:
    a.values() & b.values()
except Exception as e:
    print(type(e).__name__, e)
