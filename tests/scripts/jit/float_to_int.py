def convert(x):
    return int(x), round(x)

total = 0
for n in range(-2500, 2600):
    total += sum(convert(n * 0.5))
print(total, convert(2.0**47), convert(2.0**63), convert(-1e30))
try:
    convert(float("nan"))
except Exception as e:
    print(type(e).__name__, e)
try:
    convert(float("inf"))
except Exception as e:
    print(type(e).__name__, e)
