def digest(mask, prime):
    h = 7
    for n in range(5000):
        h = ((h ^ n) * prime) & mask
        h ^= h >> 13
        h = ((h << 5) | (h >> 27)) & mask
    return h

print(digest(2**32 - 1, 16777619), digest(2**32 - 1, 2**32 - 5), digest(2**64 - 1, 2**62 + 135))
