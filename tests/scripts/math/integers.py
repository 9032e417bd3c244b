import math

print(math.factorial(0), math.factorial(33), math.perm(5), math.perm(5, 2), math.perm(2, 5))
print(math.comb(5, 2), math.comb(2, 5), math.comb(130, 65))
print(math.gcd(), math.gcd(-12, 18, 27), math.gcd(2**100, 6**20), math.lcm(), math.lcm(4, -6, 10), math.lcm(0, 0))
print([math.isqrt(n) for n in (0, 15, 16, 2**47 - 1, 2**47, 10**30 - 1, 10**30, 2**126)])
print(math.prod([]), math.prod(range(1, 6), start=0.5), math.fsum([0.1] * 10), math.fsum([1e16, 1, 1e-16]))
