def traced(function):
    def wrapper(*args, **keywords):
        return function(*args, **keywords)
    return wrapper

@traced
def add(a, b=10, c=100):
    return a + b + c

def gather(**keywords):
    if len(keywords) == 0 and n % 1000 == 999:
        keywords["late"] = n
    return keywords

def run(args, keywords):
    total = 0
    for n in range(6000):
        total += add(n, 1) + add(*args, **keywords)
        if n == 2000:
            keywords["c"] = 5
        if n == 3000:
            args.append(2)
        if n == 5995:
            print(total)
            args += [3, 4]

try:
    run([1], {})
except TypeError as error:
    print(error)
kept = []
for n in range(6000):
    if made := gather():
        kept.append(made)
print(kept, gather() is gather())
