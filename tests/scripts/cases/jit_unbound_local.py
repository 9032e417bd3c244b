# The local is unset only after the code is hot.
def fee(weight):
    if weight < 20_000:
        rate = 3
    return rate * weight

paid = 0
try:
    for weight in range(20_001):
        paid += fee(weight)
except UnboundLocalError:
    print("UnboundLocalError at", weight)
print(paid)
