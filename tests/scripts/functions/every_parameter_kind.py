def mix(a, b=1, /, c=2, *rest, d, e=4, **more):
    print(a, b, c, rest, d, e, more)

mix(0, d=3)
mix(0, 5, 6, 7, 8, e=1, d=2, f=3)
mix(0, c=9, b=8, d=7)
mix(d=1, *[1, 2, 3, 4])
