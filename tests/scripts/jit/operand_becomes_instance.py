class Money:
    def __init__(self, amount):
        self.amount = amount
    def __add__(self, other):
        return Money(self.amount + other)
    __radd__ = __add__

def total(items):
    result = 0
    for item in items:
        result = result + item
    return result

print(total([1] * 5000 + [Money(7)] + [2] * 3000).amount)
try:
    total([1] * 5000 + [None])
except Exception as e:
    print(type(e).__name__, e)
