def area(width: int, height: float = 2.0) -> float:
    return width * height

def nothing(name: str) -> None:
    pass

side: int = 3
print(area(side) == 6.0, nothing("x"))
