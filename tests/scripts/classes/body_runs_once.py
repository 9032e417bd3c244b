class Table:
    """Holds squares."""
    print("body", __qualname__)
    squares = []
    for n in range(3):
        squares.append(n * n)
    del n
    class Row:
        size: int = 1

print(Table.squares, hasattr(Table, "n"), Table.__doc__, Table.Row.__doc__)
print(Table, Table.Row, Table.Row.__name__, Table.__module__, Table.Row.__annotations__)
