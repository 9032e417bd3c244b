def descend(n):
    try:
        return descend(n - 1) if n else [][0]
    except KeyError:
        print("wrong")
    finally:
        print("leaving", n)

try:
    descend(3)
except Exception as e:
    print(type(e).__name__, e)
