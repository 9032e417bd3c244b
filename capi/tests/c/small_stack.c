// Deep source and deep values, on a thread with the least stack that the header asks for.
#include <pthread.h>

#include "check.h"

enum { STACK_BYTES = 128 * 1024, BRACKETS = 200, LEVELS = 128 };

static void deep_source(void) {
    char source[2 * BRACKETS + 2] = {0};
    memset(source, '(', BRACKETS);
    source[BRACKETS] = '7';
    memset(source + BRACKETS + 1, ')', BRACKETS);
    kb_vm vm = with_source(new_vm(0), source);
    OK(kb_vm_run(vm));
    CHECK(result(vm, KB_INT).as.integer == 7);
    OK(kb_vm_free(vm));
}

// Each level is a dict from its number to the next.
static void deep_values(void) {
    static kb_value pairs[LEVELS + 1][2];
    kb_value value = kb_none();
    for (int level = 0; level <= LEVELS; level++) {
        pairs[level][0] = kb_int(level);
        pairs[level][1] = value;
        value = (kb_value){.kind = KB_DICT, .length = 1, .as.items = pairs[level]};
    }
    kb_vm vm = with_source(new_vm(0), "def same(value): return value");
    OK(kb_vm_run(vm));
    FAILS(kb_vm_call(vm, "same", &value, 1), KB_ERR_ARGUMENT);
    OK(kb_vm_call(vm, "same", &pairs[LEVELS][1], 1));
    value = result(vm, KB_DICT);
    for (int level = LEVELS - 1; level >= 0; level--) {
        CHECK(value.kind == KB_DICT && value.length == 1 && value.as.items[0].as.integer == level);
        value = value.as.items[1];
    }
    CHECK(value.kind == KB_NONE);
    OK(kb_vm_free(vm));
}

static void *work(void *unused) {
    deep_source();
    deep_values();
    test_running();
    return unused;
}

void test_small_stack(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0);
    CHECK(pthread_create(&thread, &attributes, work, NULL) == 0 && pthread_join(thread, NULL) == 0);
}
