for items in ([], [1, 3], [1, 2, 3]):
    for n in items:
        if n % 2:
            continue
        print("found", n)
        break
    else:
        print("none in", items)
