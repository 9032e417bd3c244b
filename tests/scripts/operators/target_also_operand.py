def run(x, y):
    x = [y, x]
    print(x)
    y = 0 or y + 1
    y = y > 9 or y
    print(y)
    y = 1 < y < y + 1
    x = {"old": x, "again": x}
    print(x, y)
    try:
        y = (y + 1) // 0
    except ZeroDivisionError:
        print(y)

run(1, 2)
