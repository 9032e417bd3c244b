for bits in (31, 47, 63, 100):
    edge = 2**bits
    for n in range(edge - 2, edge + 2):
        print(n)
    print(list(range(-edge + 1, -edge - 2, -1)), [n for n in range(0, edge, edge - 1)])
try:
    len(range(2**100))
except Exception as e:
    print(type(e).__name__, e)
