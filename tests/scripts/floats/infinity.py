inf = float("inf")
print(inf, -inf, inf + 1, inf - inf, inf * 0, 1 / inf, -1 / inf, 1e308 * 10)
print(inf == inf, inf > 1e308, -inf < -(2**126), abs(-inf), bool(inf))
try:
    round(inf)
except Exception as e:
    print(type(e).__name__, e)
try:
    inf.as_integer_ratio()
except Exception as e:
    print(type(e).__name__, e)
