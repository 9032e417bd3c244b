for n in (0, 1, -1, 255, 256, -256, 2**47, 2**63 - 1, -(2**64), 2**126 - 1 + 2**126):
    print(n, n.bit_length(), n.bit_count())
print(int.bit_length(9))
try:
    (1).bit_length(2)
except Exception as e:
    print(type(e).__name__, e)
