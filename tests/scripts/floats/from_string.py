print(float("1.5"), float(" -2e3 "), float("1_0.5"), float(".5"), float("5."), float())
print(float("inf"), float("-Infinity"), float("NaN"), float("1e999"), float("-0"))
for text in ("", ".", "e5", "1e", "1.2.3", "1_", "0x10", "infinit"):
    try:
        float(text)
    except Exception as e:
        print(type(e).__name__, e)
try:
    float(None)
except Exception as e:
    print(type(e).__name__, e)
