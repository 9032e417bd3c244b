def flatten(item):
    if isinstance(item, list):
        for child in item:
            yield from flatten(child)
    else:
        yield item

def chain(*sources):
    for source in sources:
        print((yield from source))

print(list(flatten([1, [2, [], [[3]], 4]])))
print(list(chain("ab", range(2), ())))
try:
    list(chain(5))
except Exception as e:
    print(type(e).__name__, e)
