def seen(value):
    print("saw", repr(value))
    return value

print(seen(0) and seen(1))
print(seen("") or seen([]) or seen("last"))
print(seen(1) and seen(None) or seen(2) and seen(3))
print(not (seen(1) or seen(2)))
