class Needy(Exception):
    def __init__(self, reason): pass

try:
    raise ValueError
except Exception as e:
    print(type(e).__name__, e)
try:
    raise Needy
except Exception as e:
    print(type(e).__name__, e)
try:
    raise "text"
except Exception as e:
    print(type(e).__name__, e)
try:
    raise int
except Exception as e:
    print(type(e).__name__, e)
try:
    raise ValueError from 5
except Exception as e:
    print(type(e).__name__, e)
try:
    raise
except Exception as e:
    print(type(e).__name__, e)
