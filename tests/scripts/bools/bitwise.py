for a in (False, True):
    for b in (False, True):
        print(a & b, a | b, a ^ b)
print(True & 1, 2 | False, True ^ 3)
