from functools import wraps

def original():
    "The doc."

original.mark = 1

@wraps(original)
def wrapper():
    pass

print(wrapper.__name__, wrapper.__qualname__, wrapper.__doc__, wrapper.mark, wrapper.__wrapped__ is original)
