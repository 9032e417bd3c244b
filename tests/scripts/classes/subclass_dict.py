class Tally(dict):
    def __missing__(self, key):
        return 0
    def __setitem__(self, key, value):
        super().__setitem__(key.lower(), value)

t = Tally(Z=1)
t["a"] += 1
t["B"] = t["none"]
print(t, t.get("none"), "none" in t, isinstance(t, dict), {**t}, type(t.copy()).__name__)
