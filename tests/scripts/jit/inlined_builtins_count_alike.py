# A builtin's inline form is only for the arguments that its Rust half takes, or the tiers would count differently.
import math


def wide(x, y):
    return divmod(x * x, y), divmod(y, x * x), divmod(y, 9223372036854775807)


def rounded(x, y):
    return math.floor(x > y), math.ceil(x < y), math.trunc(x * x)


for x in [2] * 6 + [2**30]:
    print(wide(x, 3), rounded(x, 3))
