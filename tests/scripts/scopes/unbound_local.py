x = "global"

def read_first():
    print(x)
    x = 1

def augment():
    x += 1

def deleted(x):
    del x
    return x

try:
    read_first()
except Exception as e:
    print(type(e).__name__, e)
try:
    augment()
except Exception as e:
    print(type(e).__name__, e)
try:
    deleted(1)
except Exception as e:
    print(type(e).__name__, e)
