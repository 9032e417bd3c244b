# A constant that can never pass a guard still leaves well-formed code behind it.
def ratio(i):
    return i / 18446744073709551616, 1.5 // -18446744073709551616, i // 18446744073709551616


for i in range(6):
    print(ratio(i))
