def run():
    items = [1]
    total = 0
    for item in items:
        total += item
        if len(items) < 9000:
            items.append(item + 1)
    return total, len(items)

print(run())
