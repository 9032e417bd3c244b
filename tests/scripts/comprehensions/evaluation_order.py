def seen(value):
    print(value, end=" ")
    return value

print({seen("key"): seen("value") for _ in seen([0, 1]) if seen("test")})
print([seen(b) for a in seen("xy") for b in seen(a * 2)])
