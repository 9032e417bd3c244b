import math

for x in (2.5, -2.5, -0.0, 1e20, 5e-324, 7):
    print(math.floor(x), math.ceil(x), math.trunc(x), math.modf(x), math.frexp(x), math.ulp(x), math.nextafter(x, 3))
    print(math.fmod(x, 2), math.remainder(x, 2), math.ldexp(x, -1074), math.ldexp(x, 3), math.isfinite(x))
print(math.isnan(math.nan), math.isinf(-math.inf), math.ulp(math.inf), math.floor(2**100 + 1))
