def box(width, height=2, depth=3):
    return width, height, depth

print(box(1), box(1, 5), box(1, depth=9), box(depth=7, width=0))
print(box.__defaults__)
