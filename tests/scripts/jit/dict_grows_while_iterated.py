def run(table):
    total = 0
    try:
        for key, value in table.items():
            total += value
            if key == 5000:
                table[-1] = 0
    except RuntimeError as e:
        print(key, total, e)

run({n: n for n in range(8000)})
