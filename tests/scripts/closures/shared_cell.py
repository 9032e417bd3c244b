def cell(value):
    def put(new):
        nonlocal value
        value = new
    put(value + 1)
    print(value)
    return lambda: value, put

get, put = cell(1)
put("changed")
print(get())
