def gather(a=0, **rest):
    rest["seen"] = True
    return a, rest

options = {"z": 1, "a": 2}
print(gather(), gather(y=1, **options, **{"not a name": 3}), options)
print(gather(rest=1))
try:
    gather(**{1: 2})
except Exception as e:
    print(type(e).__name__, e)
try:
    gather(**[])
except Exception as e:
    print(type(e).__name__, e)
try:
    gather(z=0, **options)
except Exception as e:
    print(type(e).__name__, e)
