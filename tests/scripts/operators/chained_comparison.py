def seen(value):
    print("saw", value)
    return value

print(seen(1) < seen(2) <= seen(2) != seen(3))
print(seen(3) < seen(2) < seen(9))
print(1 < 3 > 2, 1 == 1.0 == True, 1 in [1] in [[1]], None is None is not False)
