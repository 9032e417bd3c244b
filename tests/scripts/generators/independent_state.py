def fibonacci(a, b):
    while True:
        yield a
        a, b = b, a + b

first, second = fibonacci(0, 1), fibonacci(2, 1)
print([(next(first), next(second)) for _ in range(6)])
for n in first:
    if n > 20:
        break
print(n, next(first))
