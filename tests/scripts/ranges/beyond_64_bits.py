wide = range(2**70, 2**80, 2**78)
print(wide, list(wide), len(wide), wide[-1], wide[1:], 2**70 in wide, 5 in wide, list(reversed(wide))[0], type(wide))
print(wide == range(2**70, 2**80 + 1, 2**78), bool(range(2**70)), range(2**70)[:3], next(iter(range(2**100))))
try:
    len(range(2**70))
except Exception as e:
    print(type(e).__name__, e)
