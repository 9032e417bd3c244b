nan = float("nan")
for other in (nan, 0, 1.5, float("inf"), 2**100):
    print(nan == other, nan != other, nan < other, nan <= other, other > nan, other >= nan)
print(nan, -nan, nan + 1, abs(nan), bool(nan), type(-nan).__name__)
print(max(nan, 1), max(1, nan), min(nan, 1), min(1, nan))
try:
    round(nan)
except Exception as e:
    print(type(e).__name__, e)
