class Two:
    def __index__(self):
        return 2

two = Two()
print("abc"[two], [1, 2, 3][:two], list(range(two)), [0] * two, hex(two), int(two), float(two))
Two.__index__ = lambda self: 2.0
try:
    [1, 2, 3][two]
except Exception as e:
    print(type(e).__name__, e)
