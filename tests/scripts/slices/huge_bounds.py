items = [1, 2, 3]
for big in (2**31, 2**47, 2**63, 2**100):
    print(items[:big], items[-big:], items[big:], items[::big], items[::-big], items[big:-big:-1])
    try:
        items[big]
    except Exception as e:
        print(type(e).__name__, e)
