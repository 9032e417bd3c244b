# keelback-only: ints are capped
def show(action):
    try:
        print(action())
    except OverflowError as error:
        print(str(error).split(";")[0], "--max-int-bits" in str(error))


show(lambda: 2**126 - 1 + 2**126)
show(lambda: 2**127)
show(lambda: -(2**126) * 2)
show(lambda: -(2**126) * 2 - 1)
show(lambda: 1 << 127)
show(lambda: int(1e39))
show(lambda: int("9" * 39))
show(lambda: int.from_bytes(b"\xff" * 16))
show(lambda: 170141183460469231731687303715884105728)
