# List, set and dict comprehensions and generator expressions over short data.
ROUNDS = 5000


def summarise(salt):
    values = [(n * n + salt) % 1009 for n in range(500)]
    evens = [v for v in values if v % 2 == 0]
    residues = {v % 97 for v in evens}
    squares = {v: v * v for v in evens}
    table = [[a * b for b in values[:12]] for a in values[:12]]
    large = [cell for row in table for cell in row if cell > 250000]
    return len(residues) + len(large) + sum(squares[v] % 7 for v in values if v in squares)


print(sum(summarise(salt) for salt in range(ROUNDS)))
