"""The host's clocks, if it grants them."""

_NAP_NANOSECONDS = 1_000_000


@native("wall_time")
def time_ns(): ...


@native("monotonic_time")
def monotonic_ns(): ...


@native("nap")
def _nap(until): ...


if monotonic_ns() is None:
    raise ImportError("the host has not granted 'time' (use --allow time)")


def time():
    return time_ns() / 1e9


def monotonic():
    return monotonic_ns() / 1e9


perf_counter = monotonic
perf_counter_ns = monotonic_ns


def sleep(seconds, /):
    if not isinstance(seconds, float):
        seconds = _index(seconds)
    if seconds != seconds:
        raise ValueError("Invalid value NaN (not a number)")
    if seconds < 0:
        raise ValueError("sleep length must be non-negative")
    if seconds > 9e9:
        raise OverflowError("timestamp too large to convert to C _PyTime_t")
    # The number of naps depends only on the argument, so the instruction count doesn't depend on the clock.
    start = monotonic_ns()
    length = -int(-seconds * 1e9 // 1)
    for slept in range(0, length, _NAP_NANOSECONDS):
        _nap(start + min(slept + _NAP_NANOSECONDS, length))
