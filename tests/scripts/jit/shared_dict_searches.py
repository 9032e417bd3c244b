# A store reuses the search before it, and a tuple key is never made; neither may outlive a change to the keys.
def tally(keys):
    counts = {}
    for key in keys:
        counts[key] = counts.get(key, 0) + 1
    return list(counts.items())[-4:]


def grown_between(table):
    for n in range(300):
        old = table[0]
        if n % 7 == 0:
            table[n + 1000] = n
        if n == 250:
            table.clear()
        table[0] = old + 1
    return table[0], len(table)


def removed_between(table, other):
    for n in range(300):
        if "key" in table and n % 50 == 49:
            del other["key"]
        table["key"] = n
        other["more"] = table["key"] + 1
    return table


def grid(points):
    seen = {}
    for x, y in points:
        seen[x, y] = seen.get((x, y), 0) + ((y, x) in seen) + 1
        if (x, y, 0) not in seen:
            seen[x, y, 0] = 0
    return list(seen.items())[-6:], len(seen)


def grouped(keys):
    groups = {}
    for n, key in enumerate(keys):
        groups.setdefault(key, []).append(n)
    return {key: len(members) for key, members in groups.items()}


print(tally([n % 40 for n in range(300)] + [-1, -2, -1, 1.0, True, 2**60, 2**60, "s"]))
print(tally([n << 20 for n in range(300)] * 2))
print(tally([f"a rather long word {n % 30}" * (1 + n % 2) for n in range(300)] + ["w" * 70, "w" * 70, "é", (), ()]))
print(grown_between({0: 0}))
shared = {}
print(removed_between(shared, shared))
print(grid([(n % 9, n % 7) for n in range(300)] + [(1.0, 2), (-1, -2), (-2, -1), ("a long name", 1), ("a long " + "name", 1)]))
print(grouped([n % 3 for n in range(200)] + [2.0, None, None, "x"]))
