def make():
    late, early = [], []
    for n in range(3):
        late.append(lambda: n)
        early.append(lambda n=n: n)
    return late, early

for group in make():
    print([f() for f in group])
