a, b, c = 2, 3, 4
print(a + b * c, (a + b) * c, a - b - c, c / a / a, -a**a, a**-a, a**b**a)
print(a << b + 1, a | b & c, a ^ b | c, a & b == a, ~a + 1, c % b * a)
print(not a == b, not a or b, a or b and 0, a if 0 else b if 0 else c)
