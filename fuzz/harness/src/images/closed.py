# Simple enough that the AOT pass proves its types, and the JIT unboxes everything.
def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def loops(n):
    total, scale = 0, 0.5
    for i in range(n):
        j = i
        while j > 0:
            j -= 2
            if j % 3 == 0:
                continue
            total += i * j >> 1
            scale = scale * 1.5 - j
    return total + fib(n) + scale


for n in range(8):
    print(loops(n))
