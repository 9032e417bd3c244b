table = {}
for n in range(3000):
    table[n * 1024] = n
    if n % 3:
        del table[(n - 1) * 1024]
print(len(table), sum(table.values()), list(table)[:3], table.popitem())
while len(table) > 2:
    del table[next(iter(table))]
print(table)
