//! Runtime functions that compiled code calls for the language's rarer forms, in place of an opcode each.

macro_rules! helpers {
    ($($(#[$doc:meta])* $variant:ident $name:ident;)*) => {
        /// The operand of `LoadHelper`. New helpers go at the end.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u16)]
        pub enum Helper {
            $($(#[$doc])* $variant,)*
        }

        impl Helper {
            /// Every helper, in the order of their numbers.
            pub const ALL: &[Helper] = &[$(Helper::$variant),*];

            /// The name of the builtin that implements it.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Helper::$variant => stringify!($name),)*
                }
            }
        }
    };
}

helpers! {
    /// `(body, name, *bases, **keywords)`: the new class. `body(namespace)` returns the `__class__` cell or None.
    BuildClass _build_class;
    /// `(list, iterable)`: extends the list, for `[*x]` and `f(*x)`.
    ListExtend _list_extend;
    /// `(list)`: a tuple of its items.
    ListToTuple _list_to_tuple;
    /// `(set, iterable)`: updates the set, for `{*x}`.
    SetUpdate _set_update;
    /// `(dict, mapping)`: updates the dict, for `{**x}`.
    DictUpdate _dict_update;
    /// `(dict, mapping, callee)`: updates the dict and refuses repeats, for `f(**x)`.
    MergeKeywords _merge_keywords;
    /// `(iterable, before, after)`: a tuple of `before` items, a list of the middle ones, and `after` items.
    UnpackStar _unpack_star;
    /// `(iterable)`: `iter(iterable)`, for the outermost iterable of a generator expression.
    Iter iter;
    /// `(manager)`: the pair of its bound `__exit__` and what `__enter__` returned.
    WithEnter _with_enter;
    /// `(exit, exception)`: calls `exit(type, exception, traceback)` and returns its result.
    WithExit _with_exit;
    /// `(manager)`: the pair of its bound `__aexit__` and what `__aenter__` returned, not yet awaited.
    AsyncWithEnter _async_with_enter;
    /// `(exception or class, cause)`: the exception, with its cause set.
    WithCause _with_cause;
    /// `()`: the exception being handled, for a bare `raise`; RuntimeError if there is none.
    CurrentException _current_exception;
    /// `()` or `(message)`: a new AssertionError.
    AssertionFailure _assertion_failure;
    /// `(iterable)`: a generator that `Send` can drive, for `yield from`.
    Delegate _delegate;
    /// `(awaitable)`: a generator or coroutine that `Send` can drive, for `await`.
    Awaitable _awaitable;
    /// `(iterable)`: its asynchronous iterator.
    AsyncIter _async_iter;
    /// `(iterator)`: what `Send` drives to get its next item.
    AsyncNext _async_next;
    /// `(exception)`: whether it is a StopAsyncIteration.
    EndsAsyncIteration _ends_async_iteration;
    /// `(value)`: the value, marked as an item of an asynchronous generator.
    AsyncYield _async_yield;
    /// `(module, name)`: the attribute, or ImportError.
    ImportFrom _import_from;
    /// `(target, source)`: copies the public names of module `source` to module `target`.
    ImportStar _import_star;
    /// `(name)`: raises ModuleNotFoundError.
    MissingModule _missing_module;
    /// `(namespace, name)`: `del name` in a class body.
    DeleteName _delete_name;
    /// `(subject, before, after)`: None unless it is a sequence that fits; else as `UnpackStar`.
    /// `after` is -1 for a pattern without a star, which gives a tuple of `before` items.
    MatchSequence _match_sequence;
    /// `(subject, keys, wants_rest)`: None, or a tuple of the values, then a dict of the rest if wanted.
    MatchMapping _match_mapping;
    /// `(subject, class, positional_count, names)`: None, or a tuple of the attributes to match.
    MatchClass _match_class;
    /// `(exception or None, classes)`: the pair of the group that `except*` catches and the rest; each may be None.
    SplitGroup _split_group;
    /// `(original, raised_by_clauses, rest)`: what a `try` with `except*` must raise at its end, or None.
    JoinGroup _join_group;
    /// `(value)`: shows the value of an expression statement in interactive mode.
    Display _display;
    /// `(iterable, count)`: a tuple of exactly `count` items, for more targets than `Unpack` has registers for.
    UnpackExact _unpack_exact;
    /// `(mapping)`: a sorted list of its keys, for `dir()`.
    SortedNames _sorted_names;
    /// `(iterable, callee)`: a list or tuple of its items, for a call whose only positional argument is `*x`.
    OnlyStar _only_star;
    /// `(body, name)` or `(body, name, base)`: as `BuildClass`, with less work for a class that asks for nothing special.
    BuildPlainClass _build_plain_class;
    /// `(exception)`: makes the one being handled its context, for what is thrown into a generator.
    NoteContext _note_context;
    /// `(module, name)`: the attribute, or AttributeError without asking the module's `__getattr__`.
    BoundInModule _bound_in_module;
}
