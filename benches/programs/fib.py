# Recursive calls and small-integer arithmetic.
def fib(n):
    if n < 2:
        return n
    return fib(n - 1) + fib(n - 2)


for n in range(30, 34):
    print(n, fib(n))
