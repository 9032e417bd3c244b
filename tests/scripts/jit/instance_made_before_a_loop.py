# A new instance's fields are known only until a loop may have changed them.
class Counter:
    def __init__(self, count):
        self.count = count


def total(start):
    counter, result = Counter(start), 0
    for _ in range(5):
        result += counter.count
        counter.count += 1
    return result


print([total(start) for start in range(12)])
