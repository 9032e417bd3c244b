def run(values):
    best = 0
    for round in range(60):
        total = 0
        for value in values:
            total += value
            if total > best:
                best = total
    return total, best

print(run([n if n % 3 else n / 2 for n in range(100)]), run(list(range(100))))
print(sum(sum(map(int, str(n))) + sum(map(len, ["ab", "c"])) for n in range(3000)))
