class A: pass
class B(A): pass

def derive(*bases):
    class New(*bases): pass

try:
    derive(A, B)
except Exception as e:
    print(type(e).__name__, e)
try:
    derive(A, A)
except Exception as e:
    print(type(e).__name__, e)
try:
    derive(list, dict)
except Exception as e:
    print(type(e).__name__, e)
