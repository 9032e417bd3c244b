x = "global"

def outer():
    x = "outer"
    def middle():
        global x
        return x, (lambda: x)()
    return middle(), x

print(outer())
