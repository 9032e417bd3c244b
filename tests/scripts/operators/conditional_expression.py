def seen(value):
    print("saw", value)
    return value

print(seen("a") if seen(1) else seen("b"))
print(seen("a") if seen(0) else seen("b"))
print(["low" if n < 1 else "mid" if n < 2 else "high" for n in range(3)])
