class One:
    __match_args__ = ("a",)
    a = 1

def too_many():
    match One():
        case One(1, 2): pass

def repeated():
    match One():
        case One(1, a=1): pass

def not_a_class():
    match 1:
        case len(): pass

try:
    too_many()
except Exception as e:
    print(type(e).__name__, e)
try:
    repeated()
except Exception as e:
    print(type(e).__name__, e)
try:
    not_a_class()
except Exception as e:
    print(type(e).__name__, e)
