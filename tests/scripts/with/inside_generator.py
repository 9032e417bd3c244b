class Manager:
    def __enter__(self):
        print("enter")
    def __exit__(self, kind, error, trace):
        print("exit", kind)

def job():
    with Manager():
        yield 1

print(list(job()))
g = job()
next(g)
g.close()
