a, b = [], []
print(id(a) == id(a), id(a) == id(b), hash("ab") == hash("a" + "b"), hash(0.5), hash(-0.0))
for value in ([], {}, set(), ([],)):
    try:
        hash(value)
    except Exception as e:
        print(type(e).__name__, e)
