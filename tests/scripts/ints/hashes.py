for n in (0, 1, -1, -2, 2**47, 2**61 - 2, 2**61 - 1, 2**61, -(2**61), 2**100):
    print(n, hash(n))
print(hash(2**100) == hash(2.0**100), hash(7) == hash(7.0), hash(1) == hash(True))
