def outer(z):
    count = 0

    def inner():
        nonlocal count
        count += 1
        return z

    return inner

def empty():
    def inner():
        return later

    try:
        inner.__closure__[0].cell_contents
    except ValueError as error:
        print(error)
    later = 1

inner = outer("fixed")
cells = inner.__closure__
inner()
print(inner.__code__.co_freevars, inner.__code__.co_varnames, [cell.cell_contents for cell in cells])
print(outer.__closure__, type(cells[0]))
empty()
