for outer in range(5):
    for inner in range(2):
        if outer == 1:
            break
    else:
        if outer == 3:
            break
        continue
    print("inner broke at", outer)
print(outer, inner)
