def mix(acc, n):
    return (acc * 31 + n) % 65_521

acc = 1
for n in range(1_000_000):
    acc = mix(acc, n)
print(acc)
