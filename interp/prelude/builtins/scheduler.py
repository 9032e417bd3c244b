"""The scheduler behind `runtime`. It is here because built-in classes take no RAM and no script can patch them.

A guard can trap at any call or allocation in this file. So each change is made by one step, or in an order that
leaves the queues usable.
"""


@native("scheduler::scheduler")
def _scheduler():
    return _keep_scheduler(_Scheduler())


@native("scheduler::keep_scheduler")
def _keep_scheduler(scheduler): ...


@native("scheduler::check_chain")
def _check_chain(emits): ...


@native("scheduler::check_room")
def _check_room(held, what): ...


@native("scheduler::ends_run")
def _ends_run(error): ...


class _Scheduler:
    def __init__(self):
        self.now = 0
        # Jobs (action, first, second) from `ready_head` on, in the order in which they became ready.
        self.ready = []
        self.ready_head = 0
        # Entries (due, serial, timer) from `timer_head` on, sorted.
        self.timers = []
        self.timer_head = 0
        self.serial = 0
        self.events = 0
        self.handlers = {}
        # [name, emits so far] for the event that is being handled.
        self.chain = None
        self.current = None
        # As ordered sets: the unfinished tasks, and the failed ones that nobody has looked at.
        self.tasks = {}
        self.failed = {}


def _later(action, first, second):
    _scheduler().ready.append((action, first, second))


def _run_scheduler(milliseconds, result):
    """The host's way in."""
    state = _scheduler()
    end = None if milliseconds is None else state.now + milliseconds
    if state.current is not None:
        # A trap ended the last call in the middle of this task.
        _finish_task(state.current, None, CancelledError())
        state.current = None
    while True:
        _run_ready(state)
        head = state.timer_head
        if head == len(state.timers) or (end is not None and state.timers[head][0] > end):
            break
        _fire_timer(state, head)
    _raise_unseen_failure(state)
    if end is not None:
        state.now = end
    elif state.tasks:
        state.tasks = {}
        raise RuntimeError("deadlock: tasks are waiting for each other")
    return result


def _run_ready(state):
    ready = state.ready
    while state.ready_head < len(ready):
        head = state.ready_head
        action, first, second = ready[head]
        ready[head] = None
        state.ready_head = head + 1
        if head * 2 >= len(ready) - 1:
            del ready[: head + 1]
            state.ready_head = 0
        state.chain = None
        action(first, second)
    state.chain = None
    if state.failed and not state.tasks:
        _raise_unseen_failure(state)


def _raise_unseen_failure(state):
    for task in state.failed:
        del state.failed[task]
        raise task._error


def _run_callback(function, args):
    """Calls a handler or a timer's function. If it is `async`, it goes on as a task."""
    outcome = function(*args)
    if _type(outcome) is coroutine:
        _start_task(outcome, _scheduler().chain)


def _emit(name, value):
    state = _scheduler()
    chain = state.chain
    if chain is not None and chain[0] == name:
        chain[1] += 1
        _check_chain(chain[1])
    else:
        chain = [name, 0]
    _check_room(state.events, "event")
    state.ready.append((_dispatch, chain, value))
    state.events += 1


def _dispatch(chain, value):
    state = _scheduler()
    state.events -= 1
    state.chain = chain
    for handler in state.handlers.get(chain[0], ()):
        _run_callback(handler, (value,))


def _emit_from_host(name, value):
    _scheduler().chain = None
    _emit(name, value)
    _run_scheduler(0, None)


class Timer:
    __unlisted__ = True
    __final_class__ = True
    _entry = None

    def cancel(self):
        """Returns whether it was still to fire."""
        state = _scheduler()
        entry = self._entry
        if entry is None:
            return False
        position = _timer_position(state, entry)
        waits = position < len(state.timers) and state.timers[position] is entry
        if waits:
            del state.timers[position]
        self._entry = None
        return waits


def _timer_position(state, entry):
    timers = state.timers
    low, high = state.timer_head, len(timers)
    if low == high or timers[-1] < entry:
        return high
    while low < high:
        middle = (low + high) // 2
        if timers[middle] < entry:
            low = middle + 1
        else:
            high = middle
    return low


def _arm_timer(state, timer, due):
    state.serial += 1
    entry = (due, state.serial, timer)
    state.timers.insert(_timer_position(state, entry), entry)
    timer._entry = entry


def _start_timer(milliseconds, period, function, args):
    state = _scheduler()
    _check_room(len(state.timers) - state.timer_head, "timer")
    timer = Timer()
    timer._period = period
    timer._job = (function, args)
    _arm_timer(state, timer, state.now + milliseconds)
    return timer


def _fire_timer(state, head):
    timers = state.timers
    due, _, timer = timers[head]
    if timer._period:
        _arm_timer(state, timer, due + timer._period)
    else:
        timer._entry = None
    state.now = due
    timers[head] = None
    state.timer_head = head + 1
    if head * 2 >= len(timers) - 1:
        del timers[: head + 1]
        state.timer_head = 0
    _run_callback(*timer._job)


class CancelledError(BaseException):
    __unlisted__ = True


class Task:
    """A coroutine that the scheduler runs. Without one, it is an outcome that something else will give."""

    __unlisted__ = True
    __final_class__ = True
    _source = None
    _finished = False
    _value = None
    _error = None
    _cancelling = False
    # The task that this one waits for, and as an ordered set the tasks and functions that wait for this one.
    _awaited = None
    _waiters = None

    def done(self):
        return self._finished

    def cancelled(self):
        return isinstance(self._error, CancelledError)

    def result(self):
        if not self._finished:
            raise RuntimeError("the task has not finished")
        if self._error is not None:
            _scheduler().failed.pop(self, None)
            raise self._error
        return self._value

    def cancel(self):
        """Raises CancelledError in the task where it waits. Returns whether it was unfinished."""
        if self._finished:
            return False
        if self._source is None:
            _finish_task(self, None, CancelledError())
            return True
        self._cancelling = True
        awaited = self._awaited
        if awaited is not None and not awaited._finished:
            _later(_step_task, self, None)
            self._awaited = None
            del awaited._waiters[self]
        return True

    def __await__(self):
        try:
            while not self._finished:
                yield self
        except CancelledError:
            # Cancelling a task cancels what it waits for, and lets that clean up first.
            if self.cancel() and not self._finished:
                yield self
            if self._error is None:
                raise
        return self.result()


class _Turn:
    """Awaiting it lets everything else that is ready run."""

    def __await__(self):
        yield


def _start_task(source, chain):
    state = _scheduler()
    _check_room(len(state.tasks), "task")
    task = Task()
    task._source = source
    _later(_step_task, task, chain)
    state.tasks[task] = None
    return task


def _add_waiter(task, waiter):
    if task._waiters is None:
        task._waiters = {}
    task._waiters[waiter] = None


def _step_task(task, chain):
    if task._finished:
        return
    state = _scheduler()
    state.current, state.chain, task._awaited = task, chain, None
    try:
        if task._cancelling:
            task._cancelling = False
            awaited = _throw_in(task._source, CancelledError())
        else:
            awaited = _send(task._source, None)
        while awaited is not None and _type(awaited) is not Task:
            awaited = _throw_in(task._source, RuntimeError(f"a task can't wait for a '{_type_name(awaited)}' object"))
    except StopIteration as stop:
        _finish_task(task, stop.value, None)
    except BaseException as error:
        if _ends_run(error):
            raise
        _finish_task(task, None, error)
    else:
        if awaited is None or awaited._finished or task._cancelling:
            _later(_step_task, task, chain)
        else:
            _add_waiter(awaited, task)
            task._awaited = awaited
    state.current = None


def _finish_task(task, value, error):
    if task._finished:
        return
    state = _scheduler()
    if task._waiters:
        for waiter in task._waiters:
            if _type(waiter) is Task:
                _later(_step_task, waiter, None)
            else:
                _later(waiter, task, None)
    elif error is not None and task._source is not None and not isinstance(error, CancelledError):
        state.failed[task] = None
    task._value, task._error, task._finished = value, error, True
    task._source = task._waiters = None
    state.tasks.pop(task, None)


# The module `runtime` gives these their public names.
_Task = Task
_Timer = Timer
_CancelledError = CancelledError
_TimeoutError = TimeoutError
_BudgetError = BudgetError
