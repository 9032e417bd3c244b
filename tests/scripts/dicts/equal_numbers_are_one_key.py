table = {1: "int"}
table[1.0] = "float"
table[True] = "bool"
print(table)
for bits in (31, 47, 53, 63, 100):
    print({2**bits: "found"}.get(2.0**bits), {-(2.0**bits): "found"}.get(-(2**bits)))
print(2.0**53 in {2**53 + 1: 0}, len({-1: 0, -2: 0}))
