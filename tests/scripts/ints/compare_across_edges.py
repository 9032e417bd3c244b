values = [sign * (2**bits + step) for bits in (31, 47, 63, 126) for step in (-1, 0, 1) for sign in (1, -1)]
for a in values:
    print(a, sum(a < b for b in values), sum(a >= b for b in values), sum(a == b + 0 for b in values))
print(sorted(values))
print(min(values), max(values))
