import math


def show(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


show(lambda: math.sqrt(-1))
show(lambda: math.log(0))
show(lambda: math.log(2, 1))
show(lambda: math.acos(2))
show(lambda: math.atanh(1))
show(lambda: math.sin(math.inf))
show(lambda: math.gamma(-1))
show(lambda: math.gamma(200))
show(lambda: math.exp(1000))
show(lambda: math.pow(0, -1))
show(lambda: math.pow(-1, 0.5))
show(lambda: math.pow(10, 400))
show(lambda: math.fmod(1, 0))
show(lambda: math.ldexp(1, 10**30))
show(lambda: math.ldexp(1, 1.0))
show(lambda: math.floor(math.nan))
show(lambda: math.ceil(math.inf))
show(lambda: math.sqrt("4"))
show(lambda: math.trunc(None))
show(lambda: math.factorial(-1))
show(lambda: math.factorial(2.0))
show(lambda: math.isqrt(-1))
show(lambda: math.comb(-1, 1))
show(lambda: math.gcd(1.0, 2))
show(lambda: math.dist([1], []))
show(lambda: math.fsum([math.inf, -math.inf]))
show(lambda: math.fsum([1e308, 1e308]))
show(lambda: math.isclose(1, 1, rel_tol=-1))
