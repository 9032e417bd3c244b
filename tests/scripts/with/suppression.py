class Manager:
    def __init__(self, answer):
        self.answer = answer
    def __enter__(self): pass
    def __exit__(self, kind, error, trace):
        print(kind, repr(error), trace is not None)
        return self.answer

for answer in (True, "truthy", None, 0):
    try:
        with Manager(answer):
            raise KeyError("k")
        print("suppressed")
    except KeyError:
        print("passed on")
