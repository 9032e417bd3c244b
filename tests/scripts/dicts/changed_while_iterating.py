def walk(change):
    table = {1: 1, 2: 2}
    for key, value in table.items():
        change(table, key)
    return table

print(walk(lambda table, key: table.update({key: 0})))
try:
    walk(lambda table, key: table.update({key + 9: 0}))
except Exception as e:
    print(type(e).__name__, e)
try:
    walk(lambda table, key: table.pop(key))
except Exception as e:
    print(type(e).__name__, e)
try:
    walk(lambda table, key: table.clear())
except Exception as e:
    print(type(e).__name__, e)
