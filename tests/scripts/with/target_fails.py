class Manager:
    def __enter__(self):
        return 1
    def __exit__(self, kind, error, trace):
        print(repr(error))
        return True

with Manager() as (a, b):
    print("never")
print("after")
