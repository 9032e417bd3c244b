# flags: --max-int-bits 4096
def show(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__)


class Large(int):
    pass


big = 2**200
print([1, 2, 3][-big:big], "abc"[big:], big in range(5), sum([big, 1, big]), max(big, 1), [*enumerate("ab", big)])
print(Large(big) + 1, Large(big), type(int(Large(big))), hex(Large(big)), bool(big), isinstance(big, int))
show(lambda: [1][big])
show(lambda: "a"[-big])
show(lambda: [1] * big)
show(lambda: big // 0)
show(lambda: big << -1)
show(lambda: big + "a")
show(lambda: big @ big)
show(lambda: bytes([big]))
show(lambda: bytes(big))
show(lambda: b"a".find(big))
