# Dicts keyed by fresh strings: build words from syllables and count them.
WORDS = 1200000
SYLLABLES = ["ka", "lo", "mi", "ren", "tu", "sha", "vo", "el", "dor", "pi", "an", "quo"]


def main():
    counts = {}
    by_prefix = {}
    seed = 7
    for _ in range(WORDS):
        seed = seed * 48271 % 2147483647
        word = ""
        for _ in range(1 + seed % 4):
            seed = seed * 48271 % 2147483647
            word += SYLLABLES[seed % 12]
        counts[word] = counts.get(word, 0) + 1
        prefix = word[:2]
        if prefix in by_prefix:
            by_prefix[prefix] += len(word)
        else:
            by_prefix[prefix] = len(word)
    print(len(counts), max(counts.values()))
    for prefix in sorted(by_prefix):
        print(prefix.upper(), by_prefix[prefix])


main()
