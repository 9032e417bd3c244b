for n in range(5):
    if n == 0:
        print("zero")
    elif n == 1:
        pass
    elif n % 2:
        print("odd")
    else:
        if n > 2: print("large")
        else: print("small")
