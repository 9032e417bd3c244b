def run():
    for n in range(6000):
        exponent = 2 if n < 5997 else (0, -1, 70)[n - 5997]
        result = 2**exponent
        if n > 5995:
            print(result, n**2, n**6)

run()
