def run():
    a, b, c = 1, 2, 3
    a, b = b, a
    a, b, c = b, c, a
    print(a, b, c)
    a, b = b, a + b
    a, a = a, b
    print(a, b)

run()
