"""Binary heaps in lists. The Python bodies only ever swap, so a comparison that raises loses no item."""


def _heap_list(heap, caller):
    if not isinstance(heap, list):
        raise TypeError(f"{caller} must be list, not {_type_name(heap)}")
    return _unwrap_to_change(heap, list)


def _rise(heap, top, place):
    while place > top:
        parent = (place - 1) >> 1
        if not heap[place] < heap[parent]:
            break
        heap[place], heap[parent] = heap[parent], heap[place]
        place = parent


@native("replace", effect="lists")
def _replace_at(heap, top, item):
    """Puts the item in the subtree at `top`, and returns the one that was there."""
    if top >= len(heap):
        raise IndexError("index out of range")
    replaced = heap[top]
    heap[top] = item
    place = top
    child = 2 * top + 1
    while child < len(heap):
        if child + 1 < len(heap) and not heap[child] < heap[child + 1]:
            child += 1
        heap[place], heap[child] = heap[child], heap[place]
        place = child
        child = 2 * child + 1
    _rise(heap, top, place)
    return replaced


@native("push", effect="lists", result="none")
def heappush(heap, item, /):
    heap = _heap_list(heap, "heappush() argument 1")
    heap.append(item)
    _rise(heap, 0, len(heap) - 1)


@native("pop", effect="lists")
def heappop(heap, /):
    heap = _heap_list(heap, "heappop() argument")
    if not heap:
        raise IndexError("index out of range")
    last = heap.pop()
    return _replace_at(heap, 0, last) if heap else last


def heapreplace(heap, item, /):
    return _replace_at(_heap_list(heap, "heapreplace() argument 1"), 0, item)


def heappushpop(heap, item, /):
    heap = _heap_list(heap, "heappushpop() argument 1")
    return _replace_at(heap, 0, item) if heap and heap[0] < item else item


def heapify(heap, /):
    heap = _heap_list(heap, "heapify() argument")
    for top in range(len(heap) // 2 - 1, -1, -1):
        _replace_at(heap, top, heap[top])


def _first_few(n, iterable, key, reverse):
    """Sorts in batches, so that a long stream needs little memory."""
    items = []
    keys = []
    if n <= 0:
        return items
    batch = 2 * n + 64
    for item in iterable:
        items.append(item)
        keys.append(item if key is None else key(item))
        if len(items) == batch:
            order = _sorted_by(list(range(batch)), keys, reverse)[:n]
            items = [items[position] for position in order]
            keys = [keys[position] for position in order]
    return _sorted_by(items, keys, reverse)[:n]


def nsmallest(n, iterable, key=None):
    return _first_few(n, iterable, key, False)


def nlargest(n, iterable, key=None):
    return _first_few(n, iterable, key, True)


@static
class _Descending:
    def __init__(self, key):
        self.key = key

    def __eq__(self, other):
        return self.key == other.key

    def __lt__(self, other):
        return other.key < self.key


def _queue_next(heap, number, source, key, reverse):
    for item in source:
        rank = item if key is None else key(item)
        heappush(heap, (_Descending(rank) if reverse else rank, number, item, source))
        break


def merge(*iterables, key=None, reverse=False):
    heap = []
    for number, iterable in enumerate(iterables):
        _queue_next(heap, number, iter(iterable), key, reverse)
    while len(heap) > 1:
        _, number, item, source = heappop(heap)
        yield item
        _queue_next(heap, number, source, key, reverse)
    for _, _, item, source in heap:
        yield item
        yield from source
