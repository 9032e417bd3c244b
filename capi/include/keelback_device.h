#ifndef KEELBACK_DEVICE_H
#define KEELBACK_DEVICE_H

// Generated: `BLESS=1 cargo test -p keelback-capi` writes this file. The manual is docs/c-api.md.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

// What a script may use. At least one of `heap_bytes` and `budget` must be set.
typedef struct kb_device_limits {
  // Set this to `sizeof(kb_device_limits)`.
  size_t size;
  // The bytes of the buffer that the VM may hold. 0 means all of them.
  size_t heap_bytes;
  // The instructions that a run, call or advance may execute. 0 means no limit.
  uint64_t budget;
  // How often a script may catch BudgetError and go on. 0 means the default.
  uint32_t budget_refills;
  // How deep calls may nest. 0 means the default.
  uint32_t max_depth;
} kb_device_limits;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Makes the VM in `buffer`, which is its own until `kb_device_stop`. Host functions get `user`.
kb_status kb_device_start(void *buffer, size_t length, const struct kb_device_limits *limits, void *user);

// Ends the VM and gives its buffer back. Starting it again resets the heap and all of the script's state.
kb_status kb_device_stop(void);

// Runs the script's body.
kb_status kb_device_run(void);

// Calls one of the functions in KEELBACK_ENTRIES, with no arguments.
kb_status kb_device_call(const char *name);

// Runs the events and tasks that are ready, and the timers of the next `milliseconds`.
kb_status kb_device_advance(uint32_t milliseconds);

// Reads the instructions executed so far, and the most bytes of the buffer that were in use at once.
kb_status kb_device_stats(uint64_t *instructions, size_t *peak_bytes);

// The last error other than KB_ERR_BUSY, such as "line 3: ValueError: message", in at most 95 bytes.
const char *kb_device_error(void);

// The firmware defines this. It takes a piece of what the script prints, which has no NUL at its end.
extern void kb_board_print(void *user, const char *text, size_t length);

// The firmware defines this, and it must not return. Only a bug in Keelback calls it.
extern void kb_board_panic(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* KEELBACK_DEVICE_H */
