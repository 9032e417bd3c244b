values = (0, 12, -10, 2**47 - 1, -(2**47), 2**64 - 1, -(2**100) + 5)
for a in values:
    for b in values:
        print(a & b, a | b, a ^ b)
