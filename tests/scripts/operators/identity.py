a = [1]
b = a
print(a is b, a is not b, a is [1], a == [1])
print(None is None, (1 == 1) is True, ... is Ellipsis, a is not None)
print(None, ..., NotImplemented, type(None))
