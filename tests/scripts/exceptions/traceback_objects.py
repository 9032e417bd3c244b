def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

def fail(depth):
    if depth:
        fail(depth - 1)
    raise KeyError

def walk(trace):
    while trace:
        yield trace.tb_frame.f_code.co_name, trace.tb_lineno
        trace = trace.tb_next

try:
    fail(3)
except KeyError as e:
    caught = e
trace = caught.__traceback__
print(list(walk(trace)), trace is caught.__traceback__, type(trace).__name__, ValueError().__traceback__)
try:
    raise ValueError().with_traceback(trace.tb_next.tb_next)
except ValueError as e:
    print(list(walk(e.__traceback__)))
caught.__traceback__ = None
print(caught.__traceback__)
attempt(lambda: caught.with_traceback(1))
attempt(lambda: setattr(caught, "__cause__", 1))
