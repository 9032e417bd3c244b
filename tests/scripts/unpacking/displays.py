pair = (1, 2)
print([*pair, 0, *"ab"], (*pair, *range(2)), sorted({*pair, 2, 3}))
print({**{"a": 1, "b": 2}, "a": 3, **{"c": 4}})
for n in *pair, 9:
    print(n)
try:
    [*1]
except Exception as e:
    print(type(e).__name__, e)
try:
    {**[1]}
except Exception as e:
    print(type(e).__name__, e)
