# No functions at all: the longest Collatz chain, with every variable a global.
LIMIT = 160000

longest = 0
winner = 0
total = 0
for start in range(1, LIMIT):
    n = start
    steps = 0
    while n != 1:
        if n % 2 == 0:
            n //= 2
        else:
            n = 3 * n + 1
        steps += 1
    total += steps
    if steps > longest:
        longest = steps
        winner = start
print(winner, longest, total)
