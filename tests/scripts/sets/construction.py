print(set(), {1}, {1, 1.0, True}, sorted(set("hello")), set({"k": 1}), frozenset(), frozenset([2]))
try:
    set(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    {[]}
except Exception as e:
    print(type(e).__name__, e)
try:
    {set()}
except Exception as e:
    print(type(e).__name__, e)
try:
    set([1])[0]
except Exception as e:
    print(type(e).__name__, e)
