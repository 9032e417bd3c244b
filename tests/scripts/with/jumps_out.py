class Manager:
    def __enter__(self): pass
    def __exit__(self, kind, error, trace):
        print("exit", kind)
        return True

def run():
    for n in range(5):
        with Manager():
            if n == 0:
                continue
            break
    with Manager(), Manager():
        return print("returning") or n

print(run())
