"""Building blocks for iterators. Each class checks its arguments at once, and then passes a generator off as itself."""


@static
class _Tool:
    __iter__ = _itself
    __next__ = _next_lazy


def _counting(number, step):
    while True:
        yield number
        number = number + step


@static
class count(_Tool):
    def __new__(cls, start=0, step=1):
        for number in (start, step):
            if not (isinstance(number, (int, float)) or hasattr(number, "__float__") or _has_index(number)):
                raise TypeError("a number is required")
        return _lazy(cls, _counting(start, step))


def _cycling(source):
    seen = []
    for item in source:
        seen.append(item)
        yield item
    while seen:
        for item in seen:
            yield item


@static
class cycle(_Tool):
    def __new__(cls, iterable, /):
        return _lazy(cls, _cycling(iter(iterable)))


def _repeating(item, times):
    while times is _missing:
        yield item
    for _ in range(times):
        yield item


@static
class repeat(_Tool):
    def __new__(cls, object, times=_missing):
        return _lazy(cls, _repeating(object, times if times is _missing else _index(times)))


def _accumulating(source, combine, total):
    if total is not _missing:
        yield total
    for item in source:
        total = item if total is _missing else total + item if combine is None else combine(total, item)
        yield total


@static
class accumulate(_Tool):
    def __new__(cls, iterable, func=None, *, initial=None):
        return _lazy(cls, _accumulating(iter(iterable), func, _missing if initial is None else initial))


def _chaining(iterables):
    for iterable in iterables:
        for item in iterable:
            yield item


@static
class chain(_Tool):
    def __new__(cls, /, *iterables):
        return _lazy(cls, _chaining(iterables))

    @classmethod
    def from_iterable(cls, iterables, /):
        return _lazy(cls, _chaining(iter(iterables)))


@static
class compress(_Tool):
    def __new__(cls, data, selectors):
        return _lazy(cls, (item for item, wanted in zip(data, selectors) if wanted))


def _dropping(drops, source):
    for item in source:
        if not drops(item):
            yield item
            break
    for item in source:
        yield item


@static
class dropwhile(_Tool):
    def __new__(cls, drops, iterable, /):
        return _lazy(cls, _dropping(drops, iter(iterable)))


def _taking(takes, source):
    for item in source:
        if not takes(item):
            return
        yield item


@static
class takewhile(_Tool):
    def __new__(cls, takes, iterable, /):
        return _lazy(cls, _taking(takes, iter(iterable)))


@static
class filterfalse(_Tool):
    def __new__(cls, rejects, iterable, /):
        return _lazy(cls, (item for item in iterable if not (item if rejects is None else rejects(item))))


@static
class starmap(_Tool):
    def __new__(cls, transform, rows, /):
        return _lazy(cls, _star_mapping(transform, iter(rows)))


@static
class _Groups:
    """What `groupby` shares with its groups: the item that was read ahead, its key, and which group is current."""

    def __init__(self, source, key_of):
        self.source = source
        self.key_of = key_of
        self.item = self.key = None
        self.has_item = False
        self.current = 0

    def read_ahead(self):
        if not self.has_item:
            for item in self.source:
                self.key = item if self.key_of is None else self.key_of(item)
                self.item = item
                self.has_item = True
                break
        return self.has_item

    def members(self, number, key):
        while self.current == number and self.read_ahead() and (key is self.key or key == self.key):
            self.has_item = False
            yield self.item

    def groups(self):
        while self.read_ahead():
            key = self.key
            yield key, _disguise(self.members(self.current, key), _grouper)
            self.current += 1
            while self.read_ahead() and (key is self.key or key == self.key):
                self.has_item = False


@static
class _grouper(_Tool):
    pass


@static
class groupby(_Tool):
    def __new__(cls, iterable, key=None):
        return _lazy(cls, _Groups(iter(iterable), key).groups())


def _slicing(source, wanted, stop, step):
    """The items before `wanted` are used up even if it is past `stop`."""
    end = None if stop is None else max(wanted, stop)
    position = 0
    if end == 0:
        return
    for item in source:
        if position == wanted:
            wanted += step
            yield item
        position += 1
        if position == end:
            return


def _slice_argument(value, default, least, complaint):
    if value is None:
        return default
    if not _has_index(value) or not least <= _index(value) < 1 << 63:
        raise ValueError(complaint)
    return _index(value)


@static
class islice(_Tool):
    def __new__(cls, iterable, first, second=_missing, step=None, /):
        start, stop = (None, first) if second is _missing else (first, second)
        stop = _slice_argument(
            stop, None, 0, "Stop argument for islice() must be None or an integer: 0 <= x <= sys.maxsize."
        )
        start = _slice_argument(start, 0, 0, "Indices for islice() must be None or an integer: 0 <= x <= sys.maxsize.")
        step = _slice_argument(step, 1, 1, "Step for islice() must be a positive integer or None.")
        return _lazy(cls, _slicing(iter(iterable), start, stop, step))


def _pairing(source):
    previous = _missing
    for item in source:
        if previous is not _missing:
            yield previous, item
        previous = item


@static
class pairwise(_Tool):
    def __new__(cls, iterable, /):
        return _lazy(cls, _pairing(iter(iterable)))


def _following(source, link):
    """The copies share a chain of `[item, next link]`, whose last link is empty."""
    while True:
        if not link:
            for item in source:
                link += (item, [])
                break
            else:
                return
        item, link = link
        yield item


@static
class _tee(_Tool):
    pass


def tee(iterable, n=2, /):
    if _index(n) < 0:
        raise ValueError("n must be >= 0")
    source = iter(iterable)
    link = []
    return tuple([_disguise(_following(source, link), _tee) for _ in range(n)])


def _zipping_longest(sources, filler):
    running = len(sources)
    while running:
        row = []
        for source in sources:
            for item in () if source is None else source:
                row.append(item)
                break
            else:
                if source is not None:
                    running -= 1
                    if not running:
                        return
                    sources[len(row)] = None
                row.append(filler)
        yield _list_to_tuple(row)


@static
class zip_longest(_Tool):
    def __new__(cls, /, *iterables, fillvalue=None):
        return _lazy(cls, _zipping_longest([iter(iterable) for iterable in iterables], fillvalue))


def _multiplying(pools):
    if not pools:
        yield ()
    if not pools or not all(pools):
        return
    row = [pool[0] for pool in pools]
    picks = [0] * len(pools)
    last = len(pools) - 1
    while True:
        for row[last] in pools[last]:  # noqa: B020
            yield _list_to_tuple(row)
        place = last - 1
        while place >= 0 and picks[place] == len(pools[place]) - 1:
            picks[place] = 0
            row[place] = pools[place][0]
            place -= 1
        if place < 0:
            return
        picks[place] += 1
        row[place] = pools[place][picks[place]]


@static
class product(_Tool):
    def __new__(cls, /, *iterables, repeat=1):
        if _index(repeat) < 0:
            raise ValueError("repeat argument cannot be negative")
        return _lazy(cls, _multiplying([tuple(iterable) for iterable in iterables] * repeat))


def _pick_count(r):
    if _index(r) < 0:
        raise ValueError("r must be non-negative")
    return _index(r)


def _permuting(row, size):
    """Past each place, the row is in its first order whenever that place changes."""
    if size > len(row):
        return
    swaps = list(range(size))
    last = len(row) - 1
    while True:
        yield _list_to_tuple(row if size > last else row[:size])
        place = size - 1
        while place >= 0 and swaps[place] == last:
            swaps[place] = place
            moved = row[place]
            for other in range(place, last):
                row[other] = row[other + 1]
            row[last] = moved
            place -= 1
        if place < 0:
            return
        swaps[place] = other = swaps[place] + 1
        row[place], row[other] = row[other], row[place]


@static
class permutations(_Tool):
    def __new__(cls, iterable, r=None):
        row = list(iterable)
        return _lazy(cls, _permuting(row, len(row) if r is None else _pick_count(r)))


def _combining(pool, size, gap):
    """Each pick lies at least `gap` after the one before."""
    if size and (size - 1) * gap >= len(pool):
        return
    picks = [place * gap for place in range(size)]
    row = [pool[pick] for pick in picks]
    highest_first = len(pool) - 1 - (size - 1) * gap
    while True:
        yield _list_to_tuple(row)
        place = size - 1
        while place >= 0 and picks[place] == highest_first + place * gap:
            place -= 1
        if place < 0:
            return
        pick = picks[place] + 1
        while place < size:
            picks[place] = pick
            row[place] = pool[pick]
            pick += gap
            place += 1


@static
class combinations(_Tool):
    def __new__(cls, iterable, r):
        return _lazy(cls, _combining(tuple(iterable), _pick_count(r), 1))


@static
class combinations_with_replacement(_Tool):
    def __new__(cls, iterable, r):
        return _lazy(cls, _combining(tuple(iterable), _pick_count(r), 0))
