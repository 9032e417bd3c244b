"""Events and timers."""

Timer = _Timer


def _event_name(name):
    if not isinstance(name, str):
        raise TypeError(f"an event's name must be str, not {_type_name(name)}")
    return _plain(name)


def _callback(function):
    if _special(function, "__call__") is _missing:
        raise TypeError(f"'{_type_name(function)}' object is not callable")
    return function


def _duration(ms):
    if not isinstance(ms, (int, float)):
        raise TypeError(f"a time in milliseconds must be int or float, not {_type_name(ms)}")
    ms = _plain(ms)
    if not 0 <= ms < 1e14:
        raise ValueError("a time in milliseconds must be at least 0 and less than 1e14")
    return ms


def on(name):
    """A decorator that makes a function handle the events of this name."""
    name = _event_name(name)

    def register(handler):
        handlers = _scheduler().handlers
        handlers[name] = handlers.get(name, ()) + (_callback(handler),)
        return handler

    return register


def off(name, handler):
    """Undoes `on`."""
    name = _event_name(name)
    handlers = _scheduler().handlers
    if name in handlers:
        handlers[name] = (*[other for other in handlers[name] if other != handler],)


def emit(name, value=None):
    """Queues an event. Its handlers run when the code that is running has finished or waits."""
    _emit(_event_name(name), value)


def now():
    """The virtual time, in milliseconds."""
    return _scheduler().now


def after(ms, fn, /, *args):
    return _start_timer(_duration(ms), 0, _callback(fn), args)


def every(ms, fn, /, *args):
    ms = _duration(ms)
    if ms == 0:
        raise ValueError("a period must be more than 0")
    return _start_timer(ms, ms, _callback(fn), args)
