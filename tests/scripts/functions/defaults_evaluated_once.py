size = 1

def collect(item, into=[], start=size):
    into.append(item)
    return into, start

size = 2
print(collect("a"), collect("b", []))
print(collect("c"))
