def total(items):
    result = 0
    for item in items:
        result = item * 2
    return result

print(total([1.5] * 5000), total([1.5] * 5000 + [3]), total([1.5] * 5000 + ["a"]), total([]))
