def values():
    for n in range(8000):
        yield n if n < 6000 else n / 2

def run():
    total = 0
    source = values()
    for value in source:
        total += value
        if value == 5000:
            print(total, next(source))
    return total

print(run(), sum(v * 2 for v in values()))
