def depth(n):
    return 0 if n == 0 else depth(n - 1) + 1

print(sum(depth(20) for _ in range(500)))
try:
    depth(-1)
except RecursionError:
    print("RecursionError")
print(depth(500))
