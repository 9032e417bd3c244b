def attempt(a, b):
    try:
        1 // a
    except ZeroDivisionError:
        print("except")
    else:
        print("else")
        1 // b
    finally:
        print("finally")

attempt(1, 1)
attempt(0, 1)
try:
    attempt(1, 0)
except Exception as e:
    print(type(e).__name__, e)
