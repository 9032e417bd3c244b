def seen(value):
    print(value, end=" ")
    return value

print(seen(1) + seen(2) * seen(3))
print({seen("k"): seen("v"), seen("l"): seen("w")})
print(seen([0, 1, 2])[seen(0):seen(2)], seen(1) in seen([1]))
seen([0])[seen(0)] = seen("value")
print()
