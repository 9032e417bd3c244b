print(True + True, True - False, True * 3, True / 2, True // True, True % 2, 2**True)
print(-True, +True, ~True, ~False, abs(True), True << 3, round(True))
print(sum([True, False, True]), divmod(True, 2))
try:
    True // False
except Exception as e:
    print(type(e).__name__, e)
