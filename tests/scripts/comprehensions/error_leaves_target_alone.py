def run():
    n = result = "before"
    try:
        result = [6 // n for n in (3, 2, 0)]
    except ZeroDivisionError as e:
        print(e)
    print(n, result)

run()
