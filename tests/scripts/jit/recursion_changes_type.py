def total(depth, leaf):
    if depth == 0:
        return leaf
    return total(depth - 1, leaf) + total(depth - 1, leaf)

for leaf in (1, 2**40, 2**60, 0.5):
    print(total(11, leaf))
try:
    total(11, None)
except Exception as e:
    print(type(e).__name__, e)
