import math

print(math.pi, math.e, math.tau, math.inf, math.nan, math.copysign(1, math.nan))
for name in "sqrt cbrt sin cos tan asin acos atan sinh cosh tanh asinh atanh exp exp2 expm1".split():
    print(name, round(getattr(math, name)(0.625), 13))
for name in "acosh log log2 log10 log1p erf erfc gamma lgamma fabs degrees radians".split():
    print(name, round(getattr(math, name)(3), 13))
print(math.log(8, 2), math.log10(1000), math.log2(2**100), math.atan2(-0.0, -1), math.pow(2, 10))
print(math.hypot(), math.hypot(3, 4), math.hypot(1e200, 1e200), math.hypot(math.nan, math.inf), math.dist((1, 2), [4, 6]))
print(math.isclose(1, 1 + 1e-10), math.isclose(0, 1e-10), math.isclose(0, 1e-10, abs_tol=1e-9))
