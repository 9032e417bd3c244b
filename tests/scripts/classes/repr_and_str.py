class Both:
    def __repr__(self): return "repr"
    def __str__(self): return "str"

class OnlyRepr:
    def __repr__(self): return "only"

class Wrong:
    def __repr__(self): return 1
    def __str__(self): return None

print(Both(), [Both()], {1: (Both(),)}, f"{Both()} {Both()!r}", OnlyRepr())
try:
    repr(Wrong())
except Exception as e:
    print(type(e).__name__, e)
try:
    str(Wrong())
except Exception as e:
    print(type(e).__name__, e)
