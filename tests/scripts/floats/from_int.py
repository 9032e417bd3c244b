for n in (0, -1, 2**47, 2**53 + 1, 2**53 + 3, 2**63 - 1, 2**64 + 2049, -(10**38)):
    print(float(n), int(float(n)) - n)
print(float(True))
