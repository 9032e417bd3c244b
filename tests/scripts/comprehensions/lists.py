print([n * n for n in range(5)], [n for n in []])
print([n for n in range(20) if n % 2 if n % 3])
print([(a, b) for a in range(3) if a for b in range(a)])
print([[r * c for c in range(3)] for r in range(3)])
