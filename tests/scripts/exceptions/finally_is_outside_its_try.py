def run():
    try:
        return "unreached"
    except ValueError:
        print("wrong")
    finally:
        print("once")
        raise ValueError("from finally")

try:
    run()
except Exception as e:
    print(type(e).__name__, e)
