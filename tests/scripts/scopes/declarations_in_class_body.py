def run():
    count = 0
    class Box:
        global made
        nonlocal count
        made = "global"
        count += 1
    print(count, hasattr(Box, "made"), hasattr(Box, "count"))

run()
print(made)
