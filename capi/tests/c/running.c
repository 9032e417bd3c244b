// Loading, linking, values, errors, guards, suspending, events, reloading and the heap.
#include "check.h"

static kb_state state(kb_vm vm) {
    kb_state current;
    OK(kb_vm_state(vm, &current));
    return current;
}

static kb_stats stats(kb_vm vm) {
    kb_stats current = {.size = sizeof current};
    OK(kb_vm_stats(vm, &current));
    return current;
}

static void loading_and_linking(void) {
    kb_program program = compile("first(-1) + second(-2)"), loaded;
    const void *image;
    size_t length;
    OK(kb_program_image(program, &image, &length));
    FAILS(kb_program_load(image, length - 1, &loaded), KB_ERR_IMAGE);
    OK(kb_program_load(image, length, &loaded));
    OK(kb_program_free(program));
    FAILS(kb_program_compile("\n(", 2, "bad.py", &program), KB_ERR_COMPILE);
    CHECK(last_error().line == 2);

    kb_vm vm = new_vm(0);
    OK(kb_vm_register(vm, "first", "ii", (kb_function)abs, NULL));
    FAILS(kb_vm_link(vm, loaded), KB_ERR_LINK);
    CHECK(strstr(last_error().message, "'first'") && strstr(last_error().message, "'second'"));
    CHECK(state(vm) == KB_STATE_UNLINKED);
    OK(kb_vm_register(vm, "first", "i", (kb_function)abs, NULL));
    OK(kb_vm_register(vm, "second", "i", (kb_function)abs, NULL));
    OK(kb_vm_link(vm, loaded));
    FAILS(kb_vm_link(vm, loaded), KB_ERR_USAGE);
    OK(kb_program_free(loaded));
    CHECK(state(vm) == KB_STATE_READY);
    OK(kb_vm_run(vm));
    CHECK(result(vm, KB_INT).as.integer == 3 && state(vm) == KB_STATE_COMPLETED);
    OK(kb_vm_free(vm));
}

static void pack(void *user, const kb_value *arguments, size_t count) {
    (void)user;
    OK(kb_return((kb_value){.kind = KB_TUPLE, .length = count, .as.items = arguments}));
}

static void values(void) {
    kb_vm vm = new_vm(0);
    OK(kb_vm_register_callback(vm, "pack", KB_VARIADIC, pack, NULL));
    with_source(vm, "data = (None, True, -2**63, 1.5, 'a\\0b', b'\\xff', [], [(1,)], {'k': [2], 3: {}})\n"
                    "assert repr(pack(*data)) == repr(data) and pack() == ()\n"
                    "huge = 2**63\n"
                    "def same(): return copy == data\n"
                    "copy = data[8]\n"
                    "same");
    OK(kb_vm_run(vm));
    result(vm, KB_OTHER);
    kb_value value;
    FAILS(kb_vm_get_global(vm, "huge", &value), KB_ERR_CONVERSION);
    OK(kb_vm_get_global(vm, "copy", &value));
    CHECK(value.kind == KB_DICT && value.length == 2 && value.as.items[1].as.items[0].as.integer == 2);
    SAME(value.as.items[0].as.text, "k");
    OK(kb_vm_get_global(vm, "data", &value));
    OK(kb_vm_set_global(vm, "copy", value));
    OK(kb_vm_call(vm, "same", NULL, 0));
    CHECK(result(vm, KB_BOOL).as.integer == 1);
    OK(kb_vm_free(vm));
}

static bool take_x(void *user, const char *text, size_t length) { return (void)user, length == 0 || *text != 'y'; }

// Gives the error of a run under these limits, and checks that the VM outlives it.
static kb_error failure(const char *source, kb_limits limits, kb_status wanted) {
    kb_vm vm = new_vm(0);
    OK(kb_vm_set_output(vm, take_x, NULL));
    limits.size = sizeof limits;
    OK(kb_vm_set_limits(with_source(vm, source), &limits));
    FAILS(kb_vm_run(vm), wanted);
    CHECK(state(vm) == KB_STATE_FAILED);
    FAILS(kb_vm_run(vm), wanted);
    OK(kb_vm_free(vm));
    return last_error();
}

static void errors_and_guards(void) {
    const kb_limits none = {0};
    kb_error error = failure("def f():\n raise ValueError('a\\0b')\nf()", none, KB_ERR_EXCEPTION);
    SAME(error.class_name, "ValueError");
    SAME(error.message, "a\\x00b");
    CHECK(error.line == 2 && error.pc >= 0 && error.code == 1 && strstr(error.report, "\"test.py\", line 3"));
    CHECK(failure("raise SystemExit(7)", none, KB_ERR_EXIT).code == 7);
    SAME(failure("import time", none, KB_ERR_EXCEPTION).class_name, "ImportError");
    failure("print('y')", none, KB_ERR_OUTPUT);
    failure("while True: print('x')", (kb_limits){.output_bytes = 10}, KB_ERR_OUTPUT_LIMIT);
    CHECK(failure("while True: pass", (kb_limits){.budget = 1000}, KB_ERR_BUDGET).code == 10);
    failure("while True: pass", (kb_limits){.timeout_ms = 5}, KB_ERR_WATCHDOG);
    failure("[0] * 10**6", (kb_limits){.heap_bytes = 1 << 18}, KB_ERR_MEMORY);
    failure("[[] for _ in range(500)]", (kb_limits){.max_objects = 200}, KB_ERR_MEMORY);
    SAME(failure("def f(n): n and f(n - 1)\nf(50)", (kb_limits){.max_depth = 20}, KB_ERR_EXCEPTION).class_name, "RecursionError");
    SAME(failure("n = 300\n2**n", (kb_limits){.max_int_bits = 256}, KB_ERR_EXCEPTION).class_name, "OverflowError");
    failure("import runtime\n@runtime.on('e')\ndef again(x): runtime.emit('e', x)\nagain(0)", (kb_limits){.max_emits = 3}, KB_ERR_EVENT_STORM);

    kb_vm vm = new_vm(KB_ALLOW_TIME | KB_ALLOW_RANDOM);
    OK(kb_vm_run(with_source(vm, "import random, time\nassert time.time() > random.random()")));
    OK(kb_vm_free(vm));
}

static void suspending(void) {
    kb_vm vm = new_vm(0);
    kb_suspension waiting = {.size = sizeof waiting};
    OK(kb_vm_register_suspending(vm, "rank", 1, false));
    OK(kb_vm_register_suspending(vm, "fetch", 0, true));
    kb_status status = kb_vm_run(with_source(vm, "async def get():\n try: await fetch()\n except OSError as e: return str(e)\n"
                                                 "def spin():\n while True: pass\n"
                                                 "sorted([1, 3, 2], key=rank)[0]"));
    while (status == KB_SUSPENDED) {
        OK(kb_vm_suspension(vm, &waiting));
        CHECK(strcmp(waiting.name, "rank") == 0 && waiting.count == 1 && state(vm) == KB_STATE_SUSPENDED);
        FAILS(kb_vm_run(vm), KB_ERR_USAGE);
        FAILS(kb_vm_resume(vm, kb_str("\xff")), KB_ERR_ARGUMENT);
        status = kb_vm_resume(vm, kb_int(-waiting.arguments[0].as.integer));
    }
    CHECK(status == KB_OK && result(vm, KB_INT).as.integer == 3);
    FAILS(kb_vm_suspension(vm, &waiting), KB_ERR_USAGE);
    CHECK(kb_vm_call(vm, "get", NULL, 0) == KB_SUSPENDED);
    OK(kb_vm_resume_with_error(vm, "OSError", "offline"));
    SAME(result(vm, KB_STR).as.text, "offline");
    OK(kb_vm_set_slice(vm, 100));
    CHECK(kb_vm_call(vm, "spin", NULL, 0) == KB_SUSPENDED && kb_vm_resume(vm, kb_none()) == KB_SUSPENDED);
    OK(kb_vm_suspension(vm, &waiting));
    CHECK(waiting.name == NULL);
    OK(kb_vm_cancel(vm));
    CHECK(kb_vm_call(vm, "spin", NULL, 0) == KB_SUSPENDED);
    OK(kb_vm_free(vm));
}

static int64_t global(kb_vm vm, const char *name) {
    kb_value value;
    OK(kb_vm_get_global(vm, name, &value));
    return value.as.integer;
}

static void events_and_reloading(void) {
    kb_vm vm = with_source(new_vm(0), "import runtime\nn = 0\n@runtime.on('add')\ndef add(x):\n global n\n n += x\n"
                                      "runtime.every(10, add, 100)");
    OK(kb_vm_start(vm));
    OK(kb_vm_emit(vm, "add", kb_int(5)));
    OK(kb_vm_advance(vm, 25000));
    CHECK(global(vm, "n") == 205);
    kb_program unlinkable = compile("missing()"), failing = compile("n = 1\n1 / 0"), good = compile("n = 1");
    FAILS(kb_vm_reload(vm, unlinkable, false), KB_ERR_LINK);
    FAILS(kb_vm_reload(vm, failing, true), KB_ERR_EXCEPTION);
    OK(kb_vm_advance(vm, 5000));
    OK(kb_vm_reload(vm, good, true));
    CHECK(global(vm, "n") == 305);
    OK(kb_vm_reload(vm, good, false));
    CHECK(global(vm, "n") == 1);
    OK(kb_program_free(unlinkable));
    OK(kb_program_free(failing));
    OK(kb_program_free(good));
    OK(kb_vm_free(vm));
}

static kb_vm littered(uint32_t mode) {
    kb_vm vm = new_vm(0);
    OK(kb_vm_set_collector(vm, &(kb_collector){.size = sizeof(kb_collector), .mode = mode, .first_threshold = 4096}));
    OK(kb_vm_run(with_source(vm, "def litter():\n for n in range(50): [n] * 1000")));
    CHECK((kb_vm_mark_heap(vm) == KB_OK) == (mode == KB_COLLECT_ARENA));
    OK(kb_vm_call(vm, "litter", NULL, 0));
    CHECK((stats(vm).collections > 0) == (mode == KB_COLLECT_AUTOMATIC));
    return vm;
}

static void freed_by(kb_status (*release)(kb_vm), uint32_t mode) {
    kb_vm vm = littered(mode);
    uint64_t before = stats(vm).heap_used;
    OK(release(vm));
    CHECK(stats(vm).heap_used < before / 2 && stats(vm).heap_peak >= before && stats(vm).instructions > 0);
    OK(kb_vm_free(vm));
}

void test_running(void) {
    loading_and_linking();
    values();
    errors_and_guards();
    suspending();
    events_and_reloading();
    OK(kb_vm_free(littered(KB_COLLECT_AUTOMATIC)));
    freed_by(kb_vm_frame_sync, KB_COLLECT_FRAME_SYNC);
    freed_by(kb_vm_collect, KB_COLLECT_FRAME_SYNC);
    freed_by(kb_vm_reset_heap, KB_COLLECT_ARENA);
}
