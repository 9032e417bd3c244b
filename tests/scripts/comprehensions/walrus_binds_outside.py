def run():
    total = 0
    print([total := total + n for n in range(5)], total)
    print(any((found := n) > 2 for n in range(9)), found)

run()
print([half for n in range(6) if (half := n // 2)], half)
