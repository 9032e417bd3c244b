for bits in (31, 47, 63, 64, 126):
    for n in (2**bits - 1, 2**bits, -(2**bits), -(2**bits) - 1):
        print(-n, +n, ~n, abs(n))
