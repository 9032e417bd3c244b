for point in ((1, 1), (1, 2), (5, 2)):
    match point:
        case x, y if x == y:
            print("diagonal", x)
        case x, y if x < y:
            print("above", x, y)
        case whole:
            print("below", whole, x)
