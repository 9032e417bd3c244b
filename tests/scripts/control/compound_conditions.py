for a in (0, 1):
    for b in (0, 1):
        for c in (0, 1):
            taken = []
            if a and b or c: taken.append(1)
            if not (a or b) and not c: taken.append(2)
            if (a if b else c): taken.append(3)
            if not a <= b < c: taken.append(4)
            print(a, b, c, taken)
