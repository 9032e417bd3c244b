def run():
    chain = None
    wide = 2**100
    for n in range(5000):
        text = str(n)
        chain = (chain if n % 100 else None, [text, wide + n])
    count = 0
    while chain:
        chain, oldest = chain
        count += 1
    return count, oldest, text

print(run())
