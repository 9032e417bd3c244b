limit = 3
total = 0
try:
    for n in range(8000):
        total += limit
        if n == 6000:
            del limit
except NameError as e:
    print(n, total, e)
