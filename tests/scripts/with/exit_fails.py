class Manager:
    def __enter__(self): pass
    def __exit__(self, *details):
        raise ValueError("from exit")

def run(divisor):
    with Manager():
        return 1 // divisor

for divisor in (1, 0):
    try:
        run(divisor)
    except ValueError as e:
        print(e, repr(e.__context__))
