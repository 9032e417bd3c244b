def walk(start, stop, step):
    count = 0
    for n in range(start, stop, step):
        count += 1
    return count, n

print(walk(0, 5000, 1), walk(5000, 0, -3))
for edge in (2**31, 2**47, 2**63):
    print(walk(edge - 3000, edge + 10, 1), walk(edge - 3000, edge - 1, 7), walk(3000 - edge, -edge - 10, -1))
try:
    walk(0, 0, 1)
except Exception as e:
    print(type(e).__name__, e)
try:
    walk(0, 1, 0)
except Exception as e:
    print(type(e).__name__, e)
