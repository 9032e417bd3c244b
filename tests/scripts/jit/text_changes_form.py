def checksum(text):
    total = 0
    for position in range(len(text)):
        total = (total * 7 + ord(text[position]) + (text[-1 - position] == "c")) % 1000003
    for letter in text:
        total += letter.isalpha()
    return total

def run(texts):
    total = 0
    for text in texts:
        for _ in range(30):
            total += checksum(text)
    return total

print(run(["abc " * 50, "abc def ghi", "a" * 23, "b" * 24, "abc", "héllo wörld " * 9, ""]))
grown = "x" * 70
try:
    for n in range(6000):
        grown += "y"
        last = grown[n + 70 + (n == 5990)]
except IndexError as error:
    print(n, last, error)
