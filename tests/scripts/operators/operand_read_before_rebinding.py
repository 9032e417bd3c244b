def run():
    x = 1
    print(x + (x := 10), x)
    print([x, (x := 20), x])
    x += (x := 5)
    print(x)
    print(x < (x := 100), max(x, (x := 0)))
    items = [1, 2]
    print(items[(items := [0])[0]])

run()
