# What is loaded from a value as one kind stays below the test for that kind, also after a test for another.
def call(function):
    return function(1)


def drain(source):
    for item in source:
        return item


def field(record):
    return record["a"]


def mixed(value, count, as_record):
    total = 0
    for i in range(count):
        total += len(value)
        if i == as_record:
            total += field(value) + call(value) + drain(value)
    return total


def items():
    yield 1


for round in range(20):
    field({"a": 1}), call(lambda x: x), drain(items())
    try:
        print(mixed([1, 2, 3], 10, 9 if round % 4 == 0 else -1))
    except TypeError:
        print("TypeError")
