for stop in (1, 9):
    n = 0
    while n < 3:
        if n == stop:
            break
        n += 1
    else:
        print("ran out")
    print(n)
while False:
    print("never")
else:
    print("empty")
