# 32-bit arithmetic by masking: an xorshift stream, a table CRC and a rotating hash.
ROUNDS = 150
MASK = 0xFFFFFFFF


def make_table():
    table = []
    for n in range(256):
        for _ in range(8):
            n = (n >> 1) ^ 0xEDB88320 if n & 1 else n >> 1
        table.append(n)
    return table


def noise(state, count):
    data = []
    for _ in range(count):
        state ^= (state << 13) & MASK
        state ^= state >> 17
        state ^= (state << 5) & MASK
        data.append(state & 255)
    return data


def crc(table, data):
    value = MASK
    for byte in data:
        value = table[(value ^ byte) & 255] ^ (value >> 8)
    return value ^ MASK


def rotating_hash(data):
    value = 17
    for byte in data:
        value = ((value ^ byte) * 1000003) & MASK
        value = ((value << 7) | (value >> 25)) & MASK
    return value


def main():
    table = make_table()
    first = second = 0
    for seed in range(1, ROUNDS + 1):
        data = noise(seed, 40000)
        first ^= crc(table, data)
        second ^= rotating_hash(data)
    print(f"{first:08x} {second:08x}")


main()
