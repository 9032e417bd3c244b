def run(operation):
    total = 0
    try:
        for n in range(5000, -5, -1):
            total += operation(n)
    except ZeroDivisionError as e:
        print(n, total, e)

run(lambda n: 9999 // n)
run(lambda n: -9999 % n)
run(lambda n: 1 / n)
run(lambda n: 1.5 / (n * 1.0))
