for zero in (0, 0.0, -0.0):
    try:
        1.0 / zero
    except Exception as e:
        print(type(e).__name__, e)
    try:
        1.0 // zero
    except Exception as e:
        print(type(e).__name__, e)
    try:
        1.0 % zero
    except Exception as e:
        print(type(e).__name__, e)
    try:
        divmod(1.0, zero)
    except Exception as e:
        print(type(e).__name__, e)
