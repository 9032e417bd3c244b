class Half:
    def __enter__(self):
        print("never")

def use(manager):
    with manager:
        pass

try:
    use(5)
except Exception as e:
    print(type(e).__name__, e)
try:
    use(Half())
except Exception as e:
    print(type(e).__name__, e)
