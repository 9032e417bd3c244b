"""Tasks."""

Task = _Task
CancelledError = _CancelledError
TimeoutError = _TimeoutError


async def _await(awaitable):
    return await awaitable


def _as_task(awaitable):
    if _type(awaitable) is Task:
        return awaitable
    if _type(awaitable) is not coroutine:
        if _special(awaitable, "__await__") is _missing:
            raise TypeError(f"a coroutine or other awaitable is required, not {_type_name(awaitable)}")
        awaitable = _await(awaitable)
    return _start_task(awaitable, None)


def spawn(work, /, *args):
    """Starts a task from a coroutine, or from an `async` function and its arguments."""
    return _as_task(work(*args) if args or _special(work, "__call__") is not _missing else work)


async def sleep(ms, result=None):
    ms = _duration(ms)
    if ms == 0:
        await _Turn()
        return result
    alarm = Task()
    timer = _start_timer(ms, 0, _finish_task, (alarm, result, None))
    try:
        return await alarm
    finally:
        timer.cancel()


async def gather(*awaitables, return_exceptions=False):
    """Runs them side by side, and gives a list of their results. The first failure is raised at once."""
    tasks = [_as_task(awaitable) for awaitable in awaitables]
    left = {task: None for task in tasks}
    all_done = Task()

    def note(task, _):
        left.pop(task, None)
        _scheduler().failed.pop(task, None)
        error = None if return_exceptions else task._error
        if error is not None or not left:
            _finish_task(all_done, None, error)

    for task in left:
        if task._finished:
            _later(note, task, None)
        else:
            _add_waiter(task, note)
    try:
        if tasks:
            await all_done
    except CancelledError:
        for task in tasks:
            task.cancel()
        for task in tasks:
            try:
                await task
            except CancelledError:
                pass
        raise
    return [task._value if task._error is None else task._error for task in tasks]


async def with_timeout(ms, awaitable):
    """Cancels it after this long, and raises TimeoutError. The two arguments may come in either order."""
    if isinstance(awaitable, (int, float)):
        ms, awaitable = awaitable, ms
    ms = _duration(ms)
    task = _as_task(awaitable)
    expired = False

    def expire():
        nonlocal expired
        expired = task.cancel()

    timer = _start_timer(ms, 0, expire, ())
    try:
        return await task
    except CancelledError:
        if not expired:
            raise
    finally:
        timer.cancel()
    raise TimeoutError(f"timed out after {ms} ms")
