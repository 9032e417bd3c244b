for n in (1, 0, 2**100):
    try:
        n / 0
    except Exception as e:
        print(type(e).__name__, e)
    try:
        n // 0
    except Exception as e:
        print(type(e).__name__, e)
    try:
        n % 0
    except Exception as e:
        print(type(e).__name__, e)
    try:
        divmod(n, 0)
    except Exception as e:
        print(type(e).__name__, e)
