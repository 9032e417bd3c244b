import builtins

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

print(abs(-1), builtins.len is len, hasattr(builtins, "function"), "zip" in dir(builtins), builtins.__name__)
original = abs
builtins.abs = lambda x: "replaced"
builtins.fresh = 1
print(abs(-1), fresh)
builtins.abs = original
del builtins.fresh
print(abs(-1))
attempt(lambda: fresh)
