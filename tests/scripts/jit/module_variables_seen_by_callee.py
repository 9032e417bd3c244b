def report():
    global total
    print(n, total)
    total = 0.5

total = 0
for n in range(9000):
    total += n
    if n % 4000 == 3999:
        report()
print(total)
