for kind in (ZeroDivisionError, OverflowError, KeyError, IndexError, UnboundLocalError, RecursionError,
             NotImplementedError, StopIteration, StopAsyncIteration, GeneratorExit, SystemExit, KeyboardInterrupt,
             AssertionError, AttributeError, MemoryError, ModuleNotFoundError, UnicodeDecodeError,
             FileNotFoundError, TimeoutError, EOFError, IndentationError, DeprecationWarning):
    print([base.__name__ for base in kind.__mro__])
