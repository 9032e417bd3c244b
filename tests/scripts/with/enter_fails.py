class Manager:
    def __init__(self, divisor):
        self.divisor = divisor
    def __enter__(self):
        return 1 // self.divisor
    def __exit__(self, kind, error, trace):
        print("exit", self.divisor, kind)

def run():
    with Manager(1), Manager(0):
        print("never")

try:
    run()
except Exception as e:
    print(type(e).__name__, e)
