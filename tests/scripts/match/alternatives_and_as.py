for command in (["go", "north"], ["north"], ["take", 1, 2], ["go", "up"]):
    match command:
        case ["go", ("north" | "south") as way] | [("north" | "south") as way]:
            print("walk", way)
        case ["take", *items] as whole:
            print(items, whole)
print("no case is no error")
