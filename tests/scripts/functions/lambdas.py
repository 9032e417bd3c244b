print((lambda: 1)(), (lambda x, y=2: x * y)(4), (lambda *a, **k: (a, k))(1, b=2))
add = lambda a: lambda b: a + b
print(add(1)(2), add.__name__)
print((lambda n: "odd" if n % 2 else "even")(3))
