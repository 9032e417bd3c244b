def run():
    for i in range(3):
        print(i)
        i = 100
    print(i)
    for i in []:
        pass
    print(i)
    limit = 2
    for i in range(limit):
        limit += 1
    print(i, limit)

run()
