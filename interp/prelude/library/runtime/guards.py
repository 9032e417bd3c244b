"""The script's own limits."""

BudgetError = _BudgetError


@native("guard")
def guard(ops=0, heap=0, emits=0):
    """Sets the limits in force. 0 leaves one as it is, and none goes past the host's."""
    ...


@native("limits")
def limits():
    """The limits in force, as `(ops, heap, emits)`."""
    ...


@native("frame_sync")
def frame_sync():
    """Lets the collector run now, if it is due."""
    ...
