def edge(n, by):
    return -n, abs(n), n // by, n % by, n * by

for n in range(5000):
    last = edge(-n, -1)
print(last)
for bits in (31, 47, 63):
    print(edge(-(2**bits), -1))
