def factorial(n):
    return n * factorial(n - 1) if n else 1

def even(n):
    return n == 0 or odd(n - 1)

def odd(n):
    return n != 0 and even(n - 1)

print(factorial(33), even(500), odd(500))
