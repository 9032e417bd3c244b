# flags: --allow time
import time


def show(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


start, start_ns = time.monotonic(), time.perf_counter_ns()
time.sleep(0.005)
time.sleep(0)
print(time.monotonic() - start >= 0.005, time.perf_counter_ns() - start_ns >= 5_000_000)
print(time.time() > 1e9, type(time.time_ns()), type(time.perf_counter()))
show(lambda: time.sleep(-1))
show(lambda: time.sleep("1"))
show(lambda: time.sleep(float("nan")))
