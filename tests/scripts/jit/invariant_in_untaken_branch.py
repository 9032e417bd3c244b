def run(count, divisor, box):
    total = 0
    for n in range(count):
        if divisor:
            total += 100 // divisor + box[0]
        total += 1
    return total

print(run(6000, 5, [1]), run(6000, 0, None), run(0, 5, []))
