for value in ("a", None, []):
    try:
        -value
    except Exception as e:
        print(type(e).__name__, e)
    try:
        +value
    except Exception as e:
        print(type(e).__name__, e)
    try:
        ~value
    except Exception as e:
        print(type(e).__name__, e)
    try:
        abs(value)
    except Exception as e:
        print(type(e).__name__, e)
