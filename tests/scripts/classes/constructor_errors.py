class Empty:
    pass

class Returns:
    def __init__(self, value):
        return value

try:
    Empty(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    Returns()
except Exception as e:
    print(type(e).__name__, e)
try:
    Returns(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    object(1)
except Exception as e:
    print(type(e).__name__, e)
