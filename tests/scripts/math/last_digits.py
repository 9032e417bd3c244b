import math

# The loop is long enough to be compiled, and native code must round alike.
seen = set()
for step in range(3000):
    one = 1.0 + step // 3000
    seen.add((math.exp(one), math.log(3 * one), (10 * one) ** -5, (1.05 * one) ** 10, math.pow(10 * one, -5)))
print(seen)
print([power for power in range(-22, 23) if 10.0**power != float(f"1e{power}")])
print(2.0**-1074, 2.0**-1075, 2.0**1023, (-2.0) ** 3, (-0.0) ** 3, math.exp(-745), math.exp(709.78), math.log(5e-324))
