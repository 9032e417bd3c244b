def climb(total, step):
    for _ in range(6000):
        total += step
    return total

print(climb(0, 3))
print(climb(2**47 - 5000, 1), climb(-(2**47) + 5000, -1), climb(2**47 + 5000, -1))
