# keelback-only: limits
# flags: --max-int-bits 0 --budget 300000 --heap 2000000
def show(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__)


show(lambda: 1 << 5_000_000)
show(lambda: pow(3, 1 << 5000, (1 << 5000) + 1))
show(lambda: ((1 << 200_000) - 1) ** 2)
show(lambda: 2**200)
