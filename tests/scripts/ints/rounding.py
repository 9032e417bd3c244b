print(round(7), round(7, 2), round(7, None))
for n in (5, 15, 25, 26, -15, -25, 149, 150, 250, 2**70):
    print(n, round(n, -1), round(n, -2))
