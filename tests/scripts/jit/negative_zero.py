def forms(x):
    return -x, x + 0, 0 - x, x * 0, abs(x), min(x, 0.0), max(0.0, x), x * 1

for n in range(1, 5000):
    last = forms(n * 1.0)
print(last)
print(forms(0.0), forms(-0.0), forms(-1.0), forms(float("nan")))
