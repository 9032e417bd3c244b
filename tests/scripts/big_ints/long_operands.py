# flags: --max-int-bits 0
def show(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__)


# These are multiplied and divided piece by piece.
a, b = 3**45000, 7**13000
for n in (a * b, a // b, -a % b, (a * b + 5) // a, (a * b + 5) % a):
    print(n.bit_length(), hash(n))
show(lambda: str(a))
show(lambda: int("1" * 4301))
show(lambda: len(str(10**4299)))
