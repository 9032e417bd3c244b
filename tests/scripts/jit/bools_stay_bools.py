def run():
    count = 0
    for n in range(6000):
        flag = n % 3 == 0
        both = flag & (n > 5)
        mixed = flag & 1
        count += flag
    return flag, both, mixed, count, max(flag, 0), +flag

print(run())
