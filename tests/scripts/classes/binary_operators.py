class Echo:
    pass

for name in "add sub mul matmul truediv floordiv mod pow lshift rshift and or xor divmod".split():
    for method in (f"__{name}__", f"__r{name}__"):
        setattr(Echo, method, lambda self, other, method=method: (method, other))

x = Echo()
print(x + 1, x - 1, x * 1, x @ 1, x / 1, x // 1, x % 1, x**1, x << 1, x >> 1, x & 1, x | 1, x ^ 1, divmod(x, 1))
print(2 + x, 2 - x, 2 * x, 2 @ x, 2 / x, 2 // x, 2 % x, 2**x, 2 << x, 2 >> x, 2 & x, 2 | x, 2 ^ x, divmod(2, x))
print([1] + x, "a" * x, 1.5 - x)
