// What the C tests share.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "keelback.h"

static inline kb_error last_error(void) {
    kb_error error = {.size = sizeof error};
    kb_last_error(&error);
    return error;
}

#define CHECK(holds) \
    ((holds) ? (void)0 \
             : (fprintf(stderr, "%s:%d: %s\nlast error: %s\n", __FILE__, __LINE__, #holds, last_error().report), exit(1)))
#define OK(call) CHECK((call) == KB_OK)
#define FAILS(call, wanted) CHECK((call) == (wanted) && last_error().status == (wanted) && *last_error().report)
#define SAME(a, b) CHECK(strcmp(a, b) == 0)

static inline kb_program compile(const char *source) {
    kb_program program;
    OK(kb_program_compile(source, strlen(source), "test.py", &program));
    return program;
}

static inline kb_vm new_vm(uint32_t flags) {
    kb_vm vm;
    OK(kb_vm_new(flags, &vm));
    return vm;
}

static inline kb_vm with_source(kb_vm vm, const char *source) {
    kb_program program = compile(source);
    OK(kb_vm_link(vm, program));
    OK(kb_program_free(program));
    return vm;
}

static inline kb_value result(kb_vm vm, uint32_t kind) {
    kb_value value;
    OK(kb_vm_result(vm, &value));
    CHECK(value.kind == kind);
    return value;
}

void test_misuse(void);
void test_running(void);
void test_small_stack(void);
void test_signatures(uint32_t flags);
