class Door:
    def open(self, key): pass
    def forgot_self(): pass

def outer():
    def inner(x): pass
    return inner

try:
    Door().open()
except Exception as e:
    print(type(e).__name__, e)
try:
    Door().forgot_self()
except Exception as e:
    print(type(e).__name__, e)
try:
    outer()()
except Exception as e:
    print(type(e).__name__, e)
try:
    (lambda x: x)()
except Exception as e:
    print(type(e).__name__, e)
