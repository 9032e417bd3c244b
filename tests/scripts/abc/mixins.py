from collections.abc import MutableMapping, MutableSequence, MutableSet, Mapping

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

class Table(MutableMapping):
    def __init__(self): self.data = {}
    def __getitem__(self, key): return self.data[key]
    def __setitem__(self, key, value): self.data[key] = value
    def __delitem__(self, key): del self.data[key]
    def __iter__(self): return iter(self.data)
    def __len__(self): return len(self.data)
    def __repr__(self): return "Table"

class Row(MutableSequence):
    def __init__(self): self.data = []
    def __getitem__(self, index): return self.data[index]
    def __setitem__(self, index, value): self.data[index] = value
    def __delitem__(self, index): del self.data[index]
    def __len__(self): return len(self.data)
    def insert(self, index, value): self.data.insert(index, value)

class Bag(MutableSet):
    def __init__(self, items=()): self.data = dict.fromkeys(items)
    def __contains__(self, item): return item in self.data
    def __iter__(self): return iter(self.data)
    def __len__(self): return len(self.data)
    def add(self, item): self.data[item] = None
    def discard(self, item): self.data.pop(item, None)

t = Table()
t.update({"a": 1}, b=2)
print(t.setdefault("c", 3), t.get("z"), "a" in t, t.pop("a"), t.pop("a", 0), t == {"b": 2, "c": 3}, t.keys(), list(t.items()))
print(2 in t.values(), ("b", 2) in t.items(), t.keys() & {"b"}, t.popitem(), dict(t))
attempt(lambda: t.pop("z"))
attempt(lambda: hash(t))
r = Row()
r += [3, 1, 2]
r.reverse()
print(list(r), r.index(1), r.count(3), r.pop(), list(reversed(r)), 2 in r)
match r, t:
    case [[first, _], {"c": c}]: print(first, c)
b = Bag("abc")
print(list(b & "cx"), list(b | "x"), list(b - "a"), list(b ^ "cd"), b <= Bag("abcd"), b == set("abc"), b.isdisjoint("x"))
b ^= "ad"
b &= "bd"
print(list(b))
attempt(Mapping)
