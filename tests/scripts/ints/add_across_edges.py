for bits in (31, 32, 47, 48, 53, 63, 64, 126):
    edge = 1 << bits
    print(bits, edge - 1, (edge - 1) + 1, edge + 1, (edge - 1) + (edge - 1))
    print(bits, -edge + 1, (1 - edge) - 1, -edge - 1, edge + -edge)
