# keelback-only: ints are capped
# flags: --max-int-bits 200
def show(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


show(lambda: (2**198 - 1 + 2**198).bit_length())
show(lambda: 2**199)
show(lambda: (-(2**198) * 2).bit_length())
show(lambda: -(2**198) * 2 - 1)
show(lambda: 1 << 10**18)
show(lambda: 3 ** 10**18)
show(lambda: int("9" * 70))
show(lambda: int(1e70))
show(lambda: pow(3, 2**198, 2**198 + 1) > 0)
