items, factor = [1, 2], 1
scaled = (n * factor for n in items)
items, factor = [9], 10
print(list(scaled), list(scaled))
try:
    (n for n in 5)
except Exception as e:
    print(type(e).__name__, e)
late = (b for a in [1] for b in a)
print("made")
try:
    next(late)
except Exception as e:
    print(type(e).__name__, e)
