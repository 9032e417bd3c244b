n = 0
while True:
    n += 1
    if n % 3:
        continue
    print(n)
    if n > 8:
        break
