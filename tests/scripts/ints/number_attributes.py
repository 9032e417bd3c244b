for n in (5, -(2**70)):
    print(n.real, n.imag, n.numerator, n.denominator, n.conjugate(), n.as_integer_ratio())
try:
    (5).size
except Exception as e:
    print(type(e).__name__, e)
try:
    (5).real = 6
except Exception as e:
    print(type(e).__name__, e)
