for bits in (31, 47, 63, 100):
    one = (2**bits + 1) - 2**bits
    print(one, one == 1, "ab"[one], [7] * one, {1: "hit"}[one], list(range(one)), type(one) is int)
    print(2**bits // 2**bits, 2**bits >> bits, 2**bits % 3, 2**bits & 1)
