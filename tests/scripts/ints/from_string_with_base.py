print(int("ff", 16), int("0xFF", 16), int("-101", 2), int("zz", 36), int("17", base=8))
print(int("0x1f", 0), int("0b11", 0), int("0o7", 0), int("10", 0), int("000", 0), int("0b1", 16))
try:
    int("010", 0)
except Exception as e:
    print(type(e).__name__, e)
try:
    int("2", 2)
except Exception as e:
    print(type(e).__name__, e)
try:
    int("1", 1)
except Exception as e:
    print(type(e).__name__, e)
try:
    int("1", 37)
except Exception as e:
    print(type(e).__name__, e)
try:
    int(5, 10)
except Exception as e:
    print(type(e).__name__, e)
