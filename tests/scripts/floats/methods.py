for x in (2.0, 0.75, -0.1, 0.0, 1e20):
    print(x.is_integer(), x.as_integer_ratio(), x.real, x.imag, x.conjugate())
print(float("inf").is_integer())
try:
    float("nan").as_integer_ratio()
except Exception as e:
    print(type(e).__name__, e)
