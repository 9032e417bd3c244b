def run():
    value = 1
    for n in range(2):
        print(n, value)
        del value

try:
    run()
except Exception as e:
    print(type(e).__name__, e)
