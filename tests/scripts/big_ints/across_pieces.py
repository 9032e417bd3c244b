# flags: --max-int-bits 0
# Long ints are worked on in pieces: 1,024 limbs for products and quotients, and 32,768 for one pass.
def digest(*numbers):
    return hash(numbers[0]) if len(numbers) == 1 else [hash(number) for number in numbers]


def dense(limbs, seed):
    unit = bytes((seed + 37 * place * place) % 251 for place in range(97))
    return int.from_bytes((unit * (limbs // 24 + 1))[: 4 * limbs - 1] + b"\x81", "little")


def shapes(limbs):
    return dense(limbs, limbs), (1 << 32 * limbs) - 1, 1 << 32 * limbs - 32


for length in 5, 32_768, 32_769:
    for a in shapes(length):
        b = dense(length - 1, 3)
        for x, y in (a, b), (-a, b), (a, -a + 1), (-a, -1):
            print(digest(x + y, x - y, y - x, x & y, x | y, x ^ y, ~x, x << 31, x << 64, x >> 33, x >> 32 * length))
        raw = (-a).to_bytes(4 * length + 1, "big", signed=True)
        print(int.from_bytes(raw, "big", signed=True) == -a, a.bit_count(), a < a + 1, -a < 1 - a, a > 1e300)
    print(int(hex(b), 16) == b, int(oct(-b), 8) == -b, digest(int("v0" * length, 32)))

for long, short in (7, 5), (1025, 1), (2050, 1024), (2060, 1027), (1029, 1028), (3200, 1100):
    for a in shapes(long):
        for b in shapes(short):
            print(digest(a * b, *divmod(a, b), *divmod(-a, b), *divmod(a * b - 1, -b), b % a), b / a)

a, b = dense(1100, 1), dense(1050, 2)
print(digest(pow(a, 5, b), pow(-a, 3, -b), (-b) ** 3, a * 0, 0 // a))
