def classify(texts):
    counts = [0] * 6
    for position, text in enumerate(texts):
        tests = text.isalpha(), text.isalnum(), text.isdigit(), text.islower(), text.isupper(), text.isspace()
        for which in range(6):
            counts[which] += tests[which] * position
    return counts

print(classify([chr(code) for code in range(128)] * 40 + ["", "é", "٣", "\xa0", "ab", b"a", b"\x1c"]))
