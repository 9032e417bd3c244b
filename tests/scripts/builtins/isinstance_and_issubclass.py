print(isinstance(1, int), isinstance(1, (str, (float, int))), isinstance(1, ()), isinstance(None, object))
print(isinstance(int, type), isinstance(1.5, int | float), isinstance(None, int | None))
print(issubclass(KeyError, (int, Exception)), issubclass(int, int), issubclass(object, type))
try:
    isinstance(1, 1)
except Exception as e:
    print(type(e).__name__, e)
try:
    issubclass(1, int)
except Exception as e:
    print(type(e).__name__, e)
try:
    issubclass(int, 1)
except Exception as e:
    print(type(e).__name__, e)
