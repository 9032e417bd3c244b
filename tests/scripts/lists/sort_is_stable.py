pairs = [(n * 7 % 5, n) for n in range(200)]
up = sorted(pairs, key=lambda pair: pair[0])
down = sorted(pairs, key=lambda pair: pair[0], reverse=True)
print(up == sorted(pairs), down == sorted(pairs, key=lambda pair: (-pair[0], pair[1])))
print(up[:3], down[:3])
