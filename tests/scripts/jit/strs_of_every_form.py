# Short, inline and shared strs pass through one site, and then strs that are not ASCII.
def letters(words):
    total = 0
    for word in words:
        for letter in word:
            total = (total * 31 + ord(letter)) % 1000003
        for place in range(len(word)):
            total += word[place] == word[-1 - place]
        total += len(word) + (word == word[::-1]) + ("b" in word) + word.count("a") + len(word.split("b"))
    return total


def last(words, place):
    found = ""
    for word in words:
        found = word[place]
    return found


plain = [("abcba\0\x7f" * 20)[:size] for size in [0, 1, 2, 5, 6, 7, 15, 16, 23, 24, 64, 65, 140]]
print(letters(plain * 12))
print(letters(plain * 12 + ["é", "aéb", "ééé", "abcdeé", "✓✓", "é" * 30] + plain))
for word in ["abc", "abcé", b"abcd", "ab"]:
    try:
        print(last(["abcdef", "abcdefgh"] * 80 + [word], 3))
    except IndexError as error:
        print(error)

text, stages = "x" * 70, []
for n in range(200):
    text += "ab" if n != 150 else "é"
    stages.append(text)
print([len(stage + "!") for stage in stages[::50]], stages[10][-5:], stages[150][-3:], text[-3:], text.isascii())
print(("a," * 40 + "b" * 70 + ",").split(",")[-3:], ",".split(","), "".split(","), "é,ü".split(","))
print([3 in row for row in ([1, 2, 3], [1, 3.0], [1, "a", 3], [True, 2], [])], ["a", "b", "c"].index("c", 1))
