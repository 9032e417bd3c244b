def run():
    def read():
        return value
    try:
        read()
    except Exception as e:
        print(type(e).__name__, e)
    try:
        value
    except Exception as e:
        print(type(e).__name__, e)
    value = 1
    print(read())
    del value
    try:
        read()
    except Exception as e:
        print(type(e).__name__, e)

run()
