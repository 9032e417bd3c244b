print([f() for f in [lambda: n for n in range(3)]])

def run():
    groups = [[lambda: (a, b) for b in range(a + 1)] for a in range(2)]
    print([[f() for f in group] for group in groups])

run()
