def ticket_numbers():
    n = 100
    while True:
        n += 1
        yield n

lucky = (t for t in ticket_numbers() if t % 7 == 0)
print(next(lucky), next(lucky))
print(any(k * k > 50 for k in range(10**12)))
print(list(zip("ab", map(str, ticket_numbers()))))
