def level(n):
    try:
        yield from level(n - 1) if n else [0]
    finally:
        print("closed", n)

g = level(3)
print(next(g))
g.close()
print("done")
