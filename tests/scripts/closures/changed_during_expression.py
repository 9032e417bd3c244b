def run():
    total = 1
    def bump():
        nonlocal total
        total += 10
        return total
    print(total + bump(), bump() + total)
    total += bump()
    print(total)

run()
