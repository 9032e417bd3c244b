def run():
    value, total = 1, 0
    try:
        for n in range(8000):
            total += value
            if n == 6000:
                del value
    except UnboundLocalError as e:
        print(n, total, e)

run()
