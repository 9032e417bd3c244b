class Zeros(list):
    def __getitem__(self, index): return 0

def run(source):
    for n in range(3000):
        item = source[n % 2]
    for last in source:
        pass
    return item, last, len(source)

for source in ([1, 2], [1.5, 2.5], (3, 4), "aé", {0: "x", 1: "y"}, range(2), b"ab", Zeros([1, 2])):
    print(run(source))
