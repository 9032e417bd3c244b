#ifndef KEELBACK_H
#define KEELBACK_H

// Generated: `BLESS=1 cargo test -p keelback-capi` writes this file. The manual is docs/c-api.md.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A flag of `kb_vm_new`: the script may import `time`.
#define KB_ALLOW_TIME 1

// A flag of `kb_vm_new`: the script may import `random`.
#define KB_ALLOW_RANDOM 2

// A flag of `kb_vm_new`: never ask for executable memory, for the JIT or for thunks.
#define KB_NO_NATIVE_CODE 4

// A collector mode: collect at the allocation that makes it due.
#define KB_COLLECT_AUTOMATIC 0

// A collector mode: collect at `kb_vm_frame_sync`, and where an allocation would otherwise trap.
#define KB_COLLECT_FRAME_SYNC 1

// A collector mode: never collect. The host frees memory with `kb_vm_reset_heap`.
#define KB_COLLECT_ARENA 2

// As an arity: any number of arguments.
#define KB_VARIADIC -1

// A value's kind: None. A `kb_value` of all zeros is None.
#define KB_NONE 0

// A value's kind: a bool, as 0 or 1 in `as.integer`.
#define KB_BOOL 1

// A value's kind: an int, in `as.integer`.
#define KB_INT 2

// A value's kind: a float, in `as.real`.
#define KB_FLOAT 3

// A value's kind: a str, as `length` bytes of UTF-8 at `as.text`.
#define KB_STR 4

// A value's kind: bytes or a bytearray, as `length` bytes at `as.text`.
#define KB_BYTES 5

// A value's kind: a list or a set, as `length` values at `as.items`.
#define KB_LIST 6

// A value's kind: a tuple, as `length` values at `as.items`.
#define KB_TUPLE 7

// A value's kind: a dict, as `length` pairs at `as.items`: a key, its value, the next key, and so on.
#define KB_DICT 8

// A value's kind: anything else, such as a function or an instance. It has no contents, and can't be passed back.
#define KB_OTHER 9

// How a call went. Later releases may add errors, so treat any unknown value as one.
enum kb_status
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // It is done.
  KB_OK = 0,
  // Not an error: the run waits to be resumed.
  KB_SUSPENDED = 1,
  // The script raised an exception and didn't catch it.
  KB_ERR_EXCEPTION = 2,
  // The script raised SystemExit.
  KB_ERR_EXIT = 3,
  // The source text was refused.
  KB_ERR_COMPILE = 4,
  // The verifier refused an image.
  KB_ERR_IMAGE = 5,
  // The program calls names that nothing defines, or host functions with the wrong number of arguments.
  KB_ERR_LINK = 6,
  // A script's value can't be given to C.
  KB_ERR_CONVERSION = 7,
  // The output function reported a failure.
  KB_ERR_OUTPUT = 8,
  // The script printed more than it may.
  KB_ERR_OUTPUT_LIMIT = 9,
  // The instruction budget ran out.
  KB_ERR_BUDGET = 10,
  // The heap or object limit was reached.
  KB_ERR_MEMORY = 11,
  // An event's handlers emitted it again too often.
  KB_ERR_EVENT_STORM = 12,
  // The watchdog's time ran out.
  KB_ERR_WATCHDOG = 13,
  // The host interrupted the script.
  KB_ERR_INTERRUPTED = 14,
  // A pointer or a handle is null.
  KB_ERR_NULL = 20,
  // The handle was freed, or never given out.
  KB_ERR_STALE = 21,
  // The VM is in use, further up this thread's stack or on another thread.
  KB_ERR_BUSY = 22,
  // An argument is malformed or out of range.
  KB_ERR_ARGUMENT = 23,
  // The VM can't do this as it stands.
  KB_ERR_USAGE = 24,
  // A bug in Keelback was contained. Free the VM.
  KB_ERR_INTERNAL = 25,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum kb_status kb_status;
#else
typedef int32_t kb_status;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Where a VM stands.
enum kb_state
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // It has no program yet.
  KB_STATE_UNLINKED = 0,
  // Nothing has run yet, or the last run was cancelled.
  KB_STATE_READY = 1,
  // A script is running.
  KB_STATE_RUNNING = 2,
  // A run waits to be resumed.
  KB_STATE_SUSPENDED = 3,
  // The last run or call finished.
  KB_STATE_COMPLETED = 4,
  // The last run or call ended with an error. The VM can run again.
  KB_STATE_FAILED = 5,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum kb_state kb_state;
#else
typedef int32_t kb_state;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A verified program, which any number of VMs on any threads may share. All zeros is the null handle.
typedef struct kb_program {
  uint64_t id;
} kb_program;

// A virtual machine, for one thread at a time. All zeros is the null handle.
//
// Every function in this header works on a thread or fiber with 128 KB of stack. What your callbacks need comes on
// top. docs/guards.md lists the targets, such as wasm32, that need 1 MiB.
typedef struct kb_vm {
  uint64_t id;
} kb_vm;

// What a script may use. 0 means no limit, except where a field says otherwise.
typedef struct kb_limits {
  // Set this to `sizeof(kb_limits)`.
  size_t size;
  // The bytes that the VM may hold.
  size_t heap_bytes;
  // The instructions that a run, call, emit or advance may execute.
  uint64_t budget;
  // The watchdog: how long each of those may take, time spent suspended aside.
  uint64_t timeout_ms;
  // The bytes that each of those may print.
  uint64_t output_bytes;
  // How many objects may be alive.
  uint32_t max_objects;
  // How often a script may catch BudgetError and go on. 0 means never.
  uint32_t budget_refills;
  // How deep calls may nest.
  uint32_t max_depth;
  // The bits that an int may have. 0 stands for 2^30, which is the most, and from 1 to 127 counts as 128.
  uint32_t max_int_bits;
  // How often an event's handlers may emit that event again, in one chain.
  uint32_t max_emits;
  // How many events, timers and tasks may wait, of each.
  uint32_t max_queued;
} kb_limits;

// The collector's settings. In every field, 0 means the default.
typedef struct kb_collector {
  // Set this to `sizeof(kb_collector)`.
  size_t size;
  // The bytes allocated before the first collection, and at least between any two. The default is 256 KiB.
  size_t first_threshold;
  // The most bytes allocated between two collections. The default is no cap.
  size_t max_threshold;
  // A collection is due when the heap is this many times what survived the last: 1 to 100. The default is 2.
  float growth_factor;
  // One of the `KB_COLLECT_` modes.
  uint32_t mode;
} kb_collector;

// Takes a piece of what the script prints, which has no NUL at its end. False ends the run with KB_ERR_OUTPUT.
typedef bool (*kb_output)(void *user, const char *text, size_t length);

// Any C function, cast to this type.
typedef void (*kb_function)(void);

// The contents of a value.
typedef union kb_contents {
  int64_t integer;
  double real;
  // Where Keelback gives it, a NUL follows the last byte.
  const char *text;
  const struct kb_value *items;
} kb_contents;

// A script's value. It owns nothing.
typedef struct kb_value {
  // KB_NONE, KB_INT and so on.
  uint32_t kind;
  size_t length;
  union kb_contents as;
} kb_value;

// A host function that takes values of any type, which last until it returns. It answers with `kb_return` or
// `kb_raise`; otherwise its result is None.
typedef void (*kb_callback)(void *user, const struct kb_value *arguments, size_t count);

// Why a run is suspended.
typedef struct kb_suspension {
  // Set this to `sizeof(kb_suspension)`.
  size_t size;
  // The suspending function that the script has called; null if the run has only used up its slice.
  const char *name;
  // What the script passed.
  const struct kb_value *arguments;
  size_t count;
} kb_suspension;

// What a VM has done so far.
typedef struct kb_stats {
  // Set this to `sizeof(kb_stats)`.
  size_t size;
  // The bytes that are held now, garbage included.
  uint64_t heap_used;
  // The most bytes that were held at once.
  uint64_t heap_peak;
  // Bytecode instructions executed, plus the work of builtins.
  uint64_t instructions;
  // How often the collector ran.
  uint64_t collections;
  // How many functions and loops were compiled to native code.
  uint64_t jit_compiled;
} kb_stats;

// An error. Its strings are never null, and last until the next call on this thread fails.
typedef struct kb_error {
  // Set this to `sizeof(kb_error)`.
  size_t size;
  // The exception's class, such as "ValueError".
  const char *class_name;
  // The message, without the class or the traceback.
  const char *message;
  // The whole report, traceback included.
  const char *report;
  // What the call returned; KB_OK if no call on this thread has failed.
  kb_status status;
  // The exit status that the `keelback` command would give: for KB_ERR_EXIT, the script's own.
  int32_t code;
  // The line where it happened, or -1.
  int32_t line;
  // The number of the instruction in its function, or -1.
  int32_t pc;
} kb_error;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Compiles `length` bytes of source text. `file` is its name in tracebacks. On an error, `*program` is null.
kb_status kb_program_compile(const char *source, size_t length, const char *file, struct kb_program *program);

// Copies and verifies an image, as `keelback compile` writes it. The bytes need not be trusted.
kb_status kb_program_load(const void *image, size_t length, struct kb_program *program);

// Gives the program's image, which lasts until the program is freed.
kb_status kb_program_image(struct kb_program program, const void **image, size_t *length);

// Frees the handle. VMs that have the program keep it.
kb_status kb_program_free(struct kb_program program);

// Makes a VM with the sandbox's limits and no program. `flags` is 0, or flags joined by `|`.
kb_status kb_vm_new(uint32_t flags, struct kb_vm *vm);

// Frees a VM, suspended or not.
kb_status kb_vm_free(struct kb_vm vm);

// Reads the limits, so that some can be changed and the rest kept.
kb_status kb_vm_get_limits(struct kb_vm vm, struct kb_limits *limits);

// Sets all the limits, before or after linking.
kb_status kb_vm_set_limits(struct kb_vm vm, const struct kb_limits *limits);

// Configures the collector, before linking.
kb_status kb_vm_set_collector(struct kb_vm vm, const struct kb_collector *collector);

// Says where `print` goes, before linking. The default is file descriptor 1, past the buffer of C's `stdout`.
kb_status kb_vm_set_output(struct kb_vm vm, kb_output output, void *user);

// Gives the VM its program, and ties the names that it calls to the registered functions. KB_ERR_LINK lists all
// that doesn't fit; the VM is then still unlinked, and more can be registered.
kb_status kb_vm_link(struct kb_vm vm, struct kb_program program);

// Registers a plain C function, before linking. It hides any builtin or earlier function of the same name.
//
// `signature` has a letter for each of up to five parameters, then optionally ':' and a letter for the result, which
// is otherwise `i`. So "ii" is `int32_t f(int32_t, int32_t)`, and "us:v" is `void f(void *, const char *)`.
//
// `b` bool, `i` int32_t, `l` int64_t, `f` float, `d` double, `s` const char *; as a parameter, `u` is `user`, which
// the script doesn't pass; as a result, `v` is void.
kb_status kb_vm_register(struct kb_vm vm, const char *name, const char *signature, kb_function function, void *user);

// Registers a function that takes `arity` values of any type, before linking.
kb_status kb_vm_register_callback(struct kb_vm vm, const char *name, int32_t arity, kb_callback callback, void *user);

// Registers a function that suspends the run until the host resumes it with the result, before linking. If it is
// `awaited`, scripts write `await name(...)`; otherwise it is an ordinary call to them.
kb_status kb_vm_register_suspending(struct kb_vm vm, const char *name, int32_t arity, bool awaited);

// In a host function: makes a copy of `value` its result, whatever it goes on to return.
kb_status kb_return(struct kb_value value);

// In a host function: raises an exception in the script once the function has returned. `class_name` names a
// built-in exception; any other name raises RuntimeError.
kb_status kb_raise(const char *class_name, const char *message);

// Runs the program's body, then its events, timers and tasks until none is left.
kb_status kb_vm_run(struct kb_vm vm);

// Runs the program's body and what that makes ready, but lets no virtual time pass.
kb_status kb_vm_start(struct kb_vm vm);

// Calls a function that the program's body has defined.
kb_status kb_vm_call(struct kb_vm vm, const char *name, const struct kb_value *arguments, size_t count);

// Emits an event, and runs its handlers and whatever else is ready.
kb_status kb_vm_emit(struct kb_vm vm, const char *name, struct kb_value value);

// Moves virtual time on, and runs each timer and task at its moment.
kb_status kb_vm_advance(struct kb_vm vm, uint64_t microseconds);

// Reads the value of the call that has just completed; after `kb_vm_run`, that of the program's last statement.
//
// What it points to lasts until the VM's next `kb_vm_result`, `kb_vm_get_global` or `kb_vm_suspension`, or its end.
kb_status kb_vm_result(struct kb_vm vm, struct kb_value *result);

// Reads a global of the main module. It lasts as for `kb_vm_result`.
kb_status kb_vm_get_global(struct kb_vm vm, const char *name, struct kb_value *value);

// Sets a global of the main module. The program must mention the name.
kb_status kb_vm_set_global(struct kb_vm vm, const char *name, struct kb_value value);

// Makes runs suspend each time that they have executed this many instructions. With 0, the default, they don't.
kb_status kb_vm_set_slice(struct kb_vm vm, uint64_t instructions);

// Reads why the run is suspended. It lasts as for `kb_vm_result`.
kb_status kb_vm_suspension(struct kb_vm vm, struct kb_suspension *suspension);

// Goes on with a suspended run, on what is left of its budget. `value` is the suspending function's result; after a
// slice it is not used.
kb_status kb_vm_resume(struct kb_vm vm, struct kb_value value);

// Goes on by raising an exception from the suspending function, as `kb_raise` does.
kb_status kb_vm_resume_with_error(struct kb_vm vm, const char *class_name, const char *message);

// Drops the suspended run, if there is one. None of its `finally` blocks run.
kb_status kb_vm_cancel(struct kb_vm vm);

// Links `program`, runs its body, which can't be suspended, and swaps it in. On any error the old program stays. With
// `keep_globals`, globals that hold data keep their values by name, and live instances move to the new classes.
kb_status kb_vm_reload(struct kb_vm vm, struct kb_program program, bool keep_globals);

// Ends the run in progress, or else the next one, with KB_ERR_INTERRUPTED. It works while the VM is busy, from a host
// function or from any thread, but not from a signal handler.
kb_status kb_vm_interrupt(struct kb_vm vm);

// Reads where the VM stands. It works while the VM is busy.
kb_status kb_vm_state(struct kb_vm vm, kb_state *state);

// Collects now, unless the VM is in arena mode.
kb_status kb_vm_collect(struct kb_vm vm);

// Collects if a routine collection is due. Call it where a pause does no harm.
kb_status kb_vm_frame_sync(struct kb_vm vm);

// In arena mode, sets the mark that `kb_vm_reset_heap` goes back to.
kb_status kb_vm_mark_heap(struct kb_vm vm);

// Drops the objects made since the mark. A script that uses a dropped object gets ReferenceError.
kb_status kb_vm_reset_heap(struct kb_vm vm);

// Reads the counters.
kb_status kb_vm_stats(struct kb_vm vm, struct kb_stats *stats);

// Makes None.
struct kb_value kb_none(void);

// Makes a bool.
struct kb_value kb_bool(bool truth);

// Makes an int.
struct kb_value kb_int(int64_t integer);

// Makes a float.
struct kb_value kb_float(double real);

// Makes a str that points to `text`; or None, if that is null.
struct kb_value kb_str(const char *text);

// Reads the error of the last call on this thread that failed. Misusing this function doesn't replace that error.
kb_status kb_last_error(struct kb_error *error);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* KEELBACK_H */
