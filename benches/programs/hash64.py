# 64-bit arithmetic by masking. The multipliers are below 2**63, so products stay below 2**127.
STEPS = 6000000
MASK = 0xFFFFFFFFFFFFFFFF


def scramble(x):
    x = ((x ^ (x >> 31)) * 0x5851F42D4C957F2D) & MASK
    x = ((x ^ (x >> 29)) * 0x2545F4914F6CDD1D) & MASK
    return x ^ (x >> 32)


def main():
    buckets = [0] * 256
    state = digest = 0
    for _ in range(STEPS):
        state = (state + 0x1E3779B97F4A7C15) & MASK
        value = scramble(state)
        buckets[value >> 56] += 1
        digest = ((digest ^ value) * 0x100000001B3) & MASK
    print(f"{digest:016x}", min(buckets), max(buckets))


main()
