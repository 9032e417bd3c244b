# Strided stores into a large list.
ROUNDS = 20


def count_primes(limit):
    is_prime = [True] * (limit + 1)
    count = 0
    for n in range(2, limit + 1):
        if is_prime[n]:
            count += 1
            for multiple in range(n * n, limit + 1, n):
                is_prime[multiple] = False
    return count


print(sum(count_primes(500000 + 1000 * k) for k in range(ROUNDS)))
