for kind in (SystemExit, KeyboardInterrupt, GeneratorExit):
    try:
        try:
            raise kind(3)
        except Exception:
            print("wrong")
    except BaseException as e:
        print(repr(e))
print(SystemExit(3).code, SystemExit().code)
