def cubes():
    total = 0
    for n in range(8000):
        k = n * 300
        total += k * k * k
    return total, k * k * k

print(cubes())
