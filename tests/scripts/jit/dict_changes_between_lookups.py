from collections import defaultdict

class Loud(dict):
    def __missing__(self, key):
        return -1

def forget(table, key):
    table.pop(key, None)

def run(table, keys):
    total = 0
    for n in range(6000):
        key = keys[n // 1000]
        table[key] = n
        total += table[key] + table.get("fixed", 0)
        table[key] = 1
        total += table[key]
        if n % 700 == 0:
            forget(table, key)
            table["fixed"] = n
        total += (key in table) + table.get(key, 5)
        if n == 5000:
            Loud.__getitem__ = lambda self, key: 2
    return total

def misses(table):
    return sum(table[n // 3] for n in range(6000)), len(table)

print(misses(Loud({1: 5})), misses(defaultdict(lambda: 2)))
for table in Loud(), {}, defaultdict(int):
    print(run(table, [1, "a longer key", (1, "b"), 1.0, "x" * 100, (1, 2, 3, 4.5)]), len(table))
