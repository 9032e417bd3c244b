"""What the embedding API runs inside the VM."""


async def _await_host(function, args):
    """What a call of an awaitable host function gives. The host is asked when it is awaited."""
    return function(*args)


def _await_for_host(source):
    """Runs the coroutine that an entry point gave as a task, and lets virtual time pass until it has finished."""
    task = _start_task(source, None)
    state = _scheduler()
    _run_scheduler(0, None)
    while not task._finished:
        if state.timer_head == len(state.timers):
            state.tasks.pop(task, None)
            raise RuntimeError("deadlock: tasks are waiting for each other")
        _run_scheduler(state.timers[state.timer_head][0] - state.now, None)
    return task.result()
