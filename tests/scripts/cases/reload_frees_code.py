def brightness(frames):
    lit = 0
    for f in range(frames):
        lit += f & 3
    return lit

print(brightness(50_000))
