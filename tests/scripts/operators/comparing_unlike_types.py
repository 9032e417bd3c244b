print(1 == "1", None == 0, [] == (), {} == set(), None != False)
try:
    1 < "1"
except Exception as e:
    print(type(e).__name__, e)
try:
    None >= None
except Exception as e:
    print(type(e).__name__, e)
try:
    [1] > (1,)
except Exception as e:
    print(type(e).__name__, e)
try:
    {} <= {}
except Exception as e:
    print(type(e).__name__, e)
try:
    [1] < ["a"]
except Exception as e:
    print(type(e).__name__, e)
