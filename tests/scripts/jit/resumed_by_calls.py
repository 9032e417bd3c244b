def totals():
    total = 0
    while total < 15_000_000:
        total += yield total
    return "full"

def upto(stop):
    for n in range(stop):
        yield n

def run(adder, source):
    last = next(adder)
    for n in range(9000):
        try:
            last = adder.send(next(source))
        except StopIteration as end:
            print(n, last, end.value)
            adder, source = totals(), (k * 0.5 for k in range(2000))
            if n < 6000:
                next(adder)
        except TypeError as error:
            return print(n, error)

run(totals(), upto(8000))
