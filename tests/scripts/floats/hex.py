for x in (1.0, -0.1, 0.0, 255.5, 5e-324, float("inf")):
    print(x.hex(), float.fromhex(x.hex()) == x)
print(float.fromhex("0x1.8p1"), float.fromhex("-a"))
try:
    float.fromhex("0xg")
except Exception as e:
    print(type(e).__name__, e)
