# Dynamic programming in one list, walked backwards.
ITEMS = 1200
CAPACITY = 20000


def best_value(items, capacity):
    best = [0] * (capacity + 1)
    for weight, value in items:
        for room in range(capacity, weight - 1, -1):
            candidate = best[room - weight] + value
            if candidate > best[room]:
                best[room] = candidate
    return best[capacity]


items = [(10 + k * 37 % 190, 5 + k * k % 311) for k in range(ITEMS)]
print(best_value(items, CAPACITY))
