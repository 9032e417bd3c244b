count = 0

def bump():
    global count, fresh
    count += 1
    fresh = "made"

def remove():
    global fresh
    del fresh

bump()
print(count, fresh)
remove()
try:
    fresh
except Exception as e:
    print(type(e).__name__, e)
try:
    remove()
except Exception as e:
    print(type(e).__name__, e)
