"""Stable sorting. Plain keys are sorted natively; the merge sort here serves those with their own `__lt__`."""

# Below this length the comparisons are those that CPython makes, which shows when keys have no total order.
_INSERTION_LIMIT = 64


def _leading_run(order, keys):
    """Puts the longest ascending or strictly descending prefix in order, and gives its length."""
    end = 2
    descending = _truth(keys[order[1]] < keys[order[0]])
    while end < len(order) and _truth(keys[order[end]] < keys[order[end - 1]]) is descending:
        end += 1
    if descending:
        order[:end] = order[end - 1 :: -1]
    return end


def _insertion_sort(order, keys):
    for position in range(_leading_run(order, keys), len(order)):
        key = keys[order[position]]
        low = 0
        high = position
        while low < high:
            middle = (low + high) >> 1
            if key < keys[order[middle]]:
                high = middle
            else:
                low = middle + 1
        order.insert(low, order.pop(position))
    return order


def _merge_sort(order, keys):
    """Sorts two or more positions by their keys."""
    if len(order) < _INSERTION_LIMIT:
        return _insertion_sort(order, keys)
    left = _merge_sort(order[: len(order) >> 1], keys)
    right = _merge_sort(order[len(left) :], keys)
    if not keys[right[0]] < keys[left[-1]]:
        return left + right
    merged = []
    taken = 0
    for position in left:
        key = keys[position]
        while taken < len(right) and keys[right[taken]] < key:
            merged.append(right[taken])
            taken += 1
        merged.append(position)
    return merged + right[taken:]


@native("sort::by_keys", effect="none", result="list")
def _sorted_by(items, keys, reverse):
    """A new list of the items, in the order of their keys. No script can reach either list."""
    order = _merge_sort(list(range(len(items) - 1, -1, -1) if reverse else range(len(items))), keys)
    if reverse:
        order.reverse()
    return [items[position] for position in order]


def _sort_items(items, key, reverse):
    reverse = _index(reverse) != 0
    return _sorted_by(items, items if key is None else [key(item) for item in items], reverse)


@native("sort::sorted", effect="none", result="list")
def sorted(iterable, /, *, key=None, reverse=False):
    return _sort_items(list(iterable), key, reverse)


class list:
    @native("sort::in_place", effect="lists", result="none")
    def sort(self, /, *, key=None, reverse=False):
        # The list looks empty while script code runs, and gets all its items back whatever happens.
        items = []
        _swap_items(self, items)
        try:
            items = _sort_items(items, key, reverse)
        finally:
            _swap_items(self, items)
        if items:
            raise ValueError("list modified during sort")
