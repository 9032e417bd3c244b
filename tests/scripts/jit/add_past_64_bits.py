def climb(total, step):
    for _ in range(6000):
        total = total + step
    return total

print(climb(0, 1), climb(0, 2**51), climb(0, -(2**51)))
print(climb(2**63 - 5000, 1), climb(-(2**63) + 5000, -1))
