single = 1,
print((), single, (1), (1, 2,), ((),), tuple(), tuple("ab"), tuple(n for n in range(2)))
print(tuple(single) is single)
try:
    tuple(1)
except Exception as e:
    print(type(e).__name__, e)
