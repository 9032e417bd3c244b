def a(x):
    def b():
        def c(y):
            def d():
                nonlocal x
                x += y
                return x
            return d
        return c
    return b()(10), lambda: x

bump, read = a(1)
print(bump(), bump(), read())
