from itertools import starmap

def drain(source):
    seen = []
    while True:
        try:
            for item in source:
                seen.append(item)
            return seen
        except ValueError:
            seen.append("error")

class Flaky:
    def __init__(self):
        self.count = 0

    def __iter__(self):
        return self

    def __next__(self):
        self.count += 1
        if self.count > 6:
            raise StopIteration
        if self.count in (1, 4):
            raise ValueError
        return self.count

class Parsed(map):
    pass

texts = ["x", "1", "y", "z", "0", "3"]
print(drain(map(int, texts)))
print(drain(map(int, texts, [10] * 6)))
print(drain(starmap(int, zip(texts))))
print(drain(filter(int, texts)))
print(drain(Parsed(int, texts)))
print(drain(enumerate(map(int, texts), 5)))
print(drain(enumerate(Flaky())))
print(drain(zip("abcdef", Flaky())))
print(drain(zip(Flaky(), "abcdef", range(9))))
print(drain(zip("abcdef", range(9), Flaky(), range(9))))
print(drain(iter(Flaky().__next__, 6)))

# Hot enough to be compiled, with the generator inlined.
many = [str(number) if number % 97 else "?" for number in range(5000)]
seen = drain(enumerate(map(lambda text: int(text) * 2, many)))
print(len(seen), seen.count("error"), seen[-1])

def stops_at_two(number):
    if number == 2:
        raise StopIteration("why")
    return number

numbers = map(stops_at_two, [1, 2, 3, 2, 4])
print(list(numbers), next(numbers))
try:
    next(numbers)
except StopIteration as stop:
    print(stop.value)
print(list(numbers))

# A generator does end.
print(drain(int(text) for text in texts))
