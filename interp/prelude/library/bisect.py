"""Binary search in sorted sequences."""


def _bisect(items, wanted, low, high, key, after_equals):
    low = _index(low)
    high = len(items) if high is None else _index(high)
    if low < 0:
        raise ValueError("lo must be non-negative")
    while low < high:
        middle = (low + high) >> 1
        item = items[middle] if key is None else key(items[middle])
        if wanted < item if after_equals else not item < wanted:
            high = middle
        else:
            low = middle + 1
    return low


@native("left")
def bisect_left(a, x, lo=0, hi=None, *, key=None):
    return _bisect(a, x, lo, hi, key, False)


@native("right")
def bisect_right(a, x, lo=0, hi=None, *, key=None):
    return _bisect(a, x, lo, hi, key, True)


def insort_left(a, x, lo=0, hi=None, *, key=None):
    a.insert(bisect_left(a, x, lo, hi) if key is None else _bisect(a, key(x), lo, hi, key, False), x)


def insort_right(a, x, lo=0, hi=None, *, key=None):
    a.insert(bisect_right(a, x, lo, hi) if key is None else _bisect(a, key(x), lo, hi, key, True), x)


bisect = bisect_right
insort = insort_right
