# Dynamic programming over two strings, with a full table and min().
ROUNDS = 24


def strand(seed, length):
    letters = []
    for _ in range(length):
        seed = seed * 48271 % 2147483647
        letters.append("acgt"[seed % 4])
    return "".join(letters)


def distance(a, b):
    table = [[0] * (len(b) + 1) for _ in range(len(a) + 1)]
    for j in range(len(b) + 1):
        table[0][j] = j
    for i in range(1, len(a) + 1):
        row, above = table[i], table[i - 1]
        row[0] = i
        for j in range(1, len(b) + 1):
            cost = 0 if a[i - 1] == b[j - 1] else 1
            row[j] = min(above[j] + 1, row[j - 1] + 1, above[j - 1] + cost)
    return table[-1][-1]


print(sum(distance(strand(k + 1, 400), strand(k + 100, 380)) for k in range(ROUNDS)))
