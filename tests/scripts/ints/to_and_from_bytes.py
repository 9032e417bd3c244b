print((258).to_bytes(2, "big"), (258).to_bytes(4, "little"), (65).to_bytes())
print((-2).to_bytes(2, "big", signed=True), list((2**100).to_bytes(13, "little")))
print(int.from_bytes(b"\x01\x02", "big"), int.from_bytes([255, 255], "little", signed=True), int.from_bytes(b""))
try:
    (256).to_bytes(1, "big")
except Exception as e:
    print(type(e).__name__, e)
try:
    (-1).to_bytes(1, "big")
except Exception as e:
    print(type(e).__name__, e)
try:
    (1).to_bytes(1, "middle")
except Exception as e:
    print(type(e).__name__, e)
