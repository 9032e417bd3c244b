// Null, stale, malformed and re-entrant calls are all errors, after which the VM still works.
#include <pthread.h>

#include "check.h"

static void nothing(void *user, const kb_value *arguments, size_t count) { (void)user, (void)arguments, (void)count; }
static bool discard(void *user, const char *text, size_t length) { return (void)user, (void)text, length > 0; }

// Every function that needs the VM to itself.
static void all_fail(kb_vm vm, kb_status wanted) {
    kb_program program = compile("");
    kb_value value;
    FAILS(kb_vm_get_limits(vm, &(kb_limits){.size = sizeof(kb_limits)}), wanted);
    FAILS(kb_vm_set_limits(vm, &(kb_limits){.size = sizeof(kb_limits)}), wanted);
    FAILS(kb_vm_set_collector(vm, &(kb_collector){.size = sizeof(kb_collector)}), wanted);
    FAILS(kb_vm_set_output(vm, discard, NULL), wanted);
    FAILS(kb_vm_register(vm, "f", "i", (kb_function)abs, NULL), wanted);
    FAILS(kb_vm_register_callback(vm, "f", 0, nothing, NULL), wanted);
    FAILS(kb_vm_register_suspending(vm, "f", 0, false), wanted);
    FAILS(kb_vm_link(vm, program), wanted);
    FAILS(kb_vm_run(vm), wanted);
    FAILS(kb_vm_start(vm), wanted);
    FAILS(kb_vm_call(vm, "f", NULL, 0), wanted);
    FAILS(kb_vm_emit(vm, "f", kb_none()), wanted);
    FAILS(kb_vm_advance(vm, 1), wanted);
    FAILS(kb_vm_result(vm, &value), wanted);
    FAILS(kb_vm_get_global(vm, "f", &value), wanted);
    FAILS(kb_vm_set_global(vm, "f", kb_none()), wanted);
    FAILS(kb_vm_set_slice(vm, 1), wanted);
    FAILS(kb_vm_suspension(vm, &(kb_suspension){.size = sizeof(kb_suspension)}), wanted);
    FAILS(kb_vm_resume(vm, kb_none()), wanted);
    FAILS(kb_vm_resume_with_error(vm, "OSError", ""), wanted);
    FAILS(kb_vm_cancel(vm), wanted);
    FAILS(kb_vm_reload(vm, program, false), wanted);
    FAILS(kb_vm_collect(vm), wanted);
    FAILS(kb_vm_frame_sync(vm), wanted);
    FAILS(kb_vm_mark_heap(vm), wanted);
    FAILS(kb_vm_reset_heap(vm), wanted);
    FAILS(kb_vm_stats(vm, &(kb_stats){.size = sizeof(kb_stats)}), wanted);
    FAILS(kb_vm_free(vm), wanted);
    OK(kb_program_free(program));
}

static void handles(void) {
    kb_vm old = new_vm(0);
    OK(kb_vm_free(old));
    kb_vm vm = new_vm(0);
    kb_program program = compile("");
    kb_state state;
    all_fail((kb_vm){0}, KB_ERR_NULL);
    all_fail(old, KB_ERR_STALE);
    all_fail((kb_vm){program.id}, KB_ERR_STALE);
    FAILS(kb_vm_interrupt(old), KB_ERR_STALE);
    FAILS(kb_vm_state(old, &state), KB_ERR_STALE);
    OK(kb_program_free(program));
    FAILS(kb_program_free(program), KB_ERR_STALE);
    FAILS(kb_vm_link(vm, program), KB_ERR_STALE);
    FAILS(kb_vm_link(vm, (kb_program){0}), KB_ERR_NULL);
    OK(kb_vm_free(vm));
}

static void arguments(void) {
    kb_vm vm;
    kb_program program;
    FAILS(kb_vm_new(0, NULL), KB_ERR_NULL);
    FAILS(kb_vm_new(1 << 30, &vm), KB_ERR_ARGUMENT);
    FAILS(kb_program_compile(NULL, 1, "f", &program), KB_ERR_NULL);
    FAILS(kb_program_compile("1", 1, NULL, &program), KB_ERR_NULL);
    FAILS(kb_program_compile("1", 1, "f", NULL), KB_ERR_NULL);
    FAILS(kb_program_load(NULL, 1, &program), KB_ERR_NULL);
    FAILS(kb_program_load("", SIZE_MAX, &program), KB_ERR_ARGUMENT);
    CHECK(vm.id == 0 && program.id == 0);
    CHECK(kb_last_error(NULL) == KB_ERR_NULL && last_error().status == KB_ERR_ARGUMENT);
    FAILS(kb_raise("OSError", ""), KB_ERR_USAGE);
    FAILS(kb_return(kb_none()), KB_ERR_USAGE);

    vm = new_vm(0);
    FAILS(kb_vm_register(vm, NULL, "i", (kb_function)abs, NULL), KB_ERR_NULL);
    FAILS(kb_vm_register(vm, "f", NULL, (kb_function)abs, NULL), KB_ERR_NULL);
    FAILS(kb_vm_register(vm, "f", "i", NULL, NULL), KB_ERR_NULL);
    FAILS(kb_vm_register_callback(vm, "f", 0, NULL, NULL), KB_ERR_NULL);
    FAILS(kb_vm_register_callback(vm, "f", -2, nothing, NULL), KB_ERR_ARGUMENT);
    FAILS(kb_vm_set_output(vm, NULL, NULL), KB_ERR_NULL);
    FAILS(kb_vm_set_limits(vm, NULL), KB_ERR_NULL);
    FAILS(kb_vm_set_limits(vm, &(kb_limits){0}), KB_ERR_ARGUMENT);
    FAILS(kb_vm_set_collector(vm, &(kb_collector){.size = sizeof(kb_collector), .mode = 9}), KB_ERR_ARGUMENT);
    FAILS(kb_vm_set_collector(vm, &(kb_collector){.size = sizeof(kb_collector), .growth_factor = 0.5}), KB_ERR_ARGUMENT);
    FAILS(kb_vm_run(vm), KB_ERR_USAGE);

    struct { kb_limits known; uint64_t later; } grown = {{.size = sizeof grown}, 1};
    FAILS(kb_vm_set_limits(vm, &grown.known), KB_ERR_ARGUMENT);
    OK(kb_vm_get_limits(vm, &grown.known));
    CHECK(grown.known.size == sizeof grown && grown.known.budget > 0 && grown.later == 0);
    OK(kb_vm_set_limits(vm, &grown.known));

    OK(kb_vm_run(with_source(vm, "def f(x): return x")));
    kb_value cycle = {.kind = KB_LIST, .length = 1, .as.items = &cycle}, garbled = kb_str("\xff");
    FAILS(kb_vm_call(vm, "f", &cycle, 1), KB_ERR_ARGUMENT);
    FAILS(kb_vm_call(vm, "f", &garbled, 1), KB_ERR_ARGUMENT);
    FAILS(kb_vm_call(vm, "f", &(kb_value){.kind = KB_OTHER}, 1), KB_ERR_ARGUMENT);
    FAILS(kb_vm_call(vm, "f", &(kb_value){.kind = KB_STR, .length = 1}, 1), KB_ERR_NULL);
    FAILS(kb_vm_call(vm, "f", NULL, 1), KB_ERR_NULL);
    FAILS(kb_vm_call(vm, NULL, NULL, 0), KB_ERR_NULL);
    FAILS(kb_vm_call(vm, "g", NULL, 0), KB_ERR_USAGE);
    FAILS(kb_vm_result(vm, NULL), KB_ERR_NULL);
    FAILS(kb_vm_state(vm, NULL), KB_ERR_NULL);
    FAILS(kb_vm_stats(vm, NULL), KB_ERR_NULL);
    FAILS(kb_vm_resume(vm, kb_none()), KB_ERR_USAGE);
    FAILS(kb_vm_reset_heap(vm), KB_ERR_USAGE);
    FAILS(kb_vm_register(vm, "f", "i", (kb_function)abs, NULL), KB_ERR_USAGE);
    OK(kb_vm_call(vm, "f", &(kb_value){0}, 1));
    OK(kb_vm_free(vm));
}

static void *from_another_thread(void *vm) {
    all_fail(*(kb_vm *)vm, KB_ERR_BUSY);
    FAILS(kb_raise("OSError", ""), KB_ERR_USAGE);
    OK(kb_vm_interrupt(*(kb_vm *)vm));
    return NULL;
}

static void use_thread(void *vm) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, from_another_thread, vm) == 0 && pthread_join(thread, NULL) == 0);
}

// Another VM may be used, and its host functions don't disturb this one's answer.
static void reenter(void *vm) {
    kb_state state;
    all_fail(*(kb_vm *)vm, KB_ERR_BUSY);
    OK(kb_vm_state(*(kb_vm *)vm, &state));
    CHECK(state == KB_STATE_RUNNING);
    kb_vm inner = new_vm(0);
    OK(kb_vm_register(inner, "magnitude", "i", (kb_function)abs, NULL));
    OK(kb_vm_run(with_source(inner, "magnitude(-4)")));
    OK(kb_return(result(inner, KB_INT)));
    OK(kb_vm_free(inner));
}

static void answer_badly(void) { FAILS(kb_raise(NULL, NULL), KB_ERR_NULL); }

static void reentry(void) {
    kb_vm vm = new_vm(0);
    OK(kb_vm_register(vm, "reenter", "u:v", (kb_function)reenter, &vm));
    OK(kb_vm_register(vm, "use_thread", "u:v", (kb_function)use_thread, &vm));
    OK(kb_vm_register(vm, "answer_badly", ":v", answer_badly, NULL));
    OK(kb_vm_run(with_source(vm, "def spin():\n use_thread()\n while True: pass\ndef bad(): answer_badly()\nreenter()")));
    CHECK(result(vm, KB_INT).as.integer == 4);
    FAILS(kb_vm_call(vm, "spin", NULL, 0), KB_ERR_INTERRUPTED);
    FAILS(kb_vm_call(vm, "bad", NULL, 0), KB_ERR_EXCEPTION);
    SAME(last_error().class_name, "SystemError");
    OK(kb_vm_free(vm));
}

void test_misuse(void) {
    handles();
    arguments();
    reentry();
}
