try:
    class Maybe(bool):
        pass
except TypeError as e:
    print(type(e).__name__, e)
print(bool.__mro__)
