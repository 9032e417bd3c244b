// A tour of the C API: a host that calls a script on every tick, answers it later, outlives it and reloads it.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "keelback.h"

static const char SCRIPT[] =
    "ticks = 0\n"
    "def tick(degrees):\n"
    "    global ticks\n"
    "    ticks += 1\n"
    "    set_heater(degrees < add(18, 2))\n"
    "    return ticks\n"
    "def plan(town):\n"
    "    return f'{town}: {forecast(town):.1f} tomorrow'\n"
    "def hang():\n"
    "    while True: pass\n";

static const char UPDATE[] =
    "ticks = 0\n"
    "def tick(degrees):\n"
    "    print('the new script goes on from tick', ticks)\n";

static int32_t add(int32_t a, int32_t b) { return a + b; }

static void set_heater(void *heater, bool on) { *(bool *)heater = on; }

static bool write_to(void *file, const char *text, size_t length) { return fwrite(text, 1, length, file) == length; }

static kb_error last_error(void) {
    kb_error error = {.size = sizeof error};
    kb_last_error(&error);
    return error;
}

static void check(kb_status status) {
    if (status != KB_OK) {
        fprintf(stderr, "%s\n", last_error().report);
        exit(1);
    }
}

static kb_program compile(const char *source) {
    kb_program program;
    check(kb_program_compile(source, strlen(source), "thermostat.py", &program));
    return program;
}

int main(void) {
    kb_vm vm;
    check(kb_vm_new(0, &vm));

    kb_limits limits = {.size = sizeof limits};
    check(kb_vm_get_limits(vm, &limits));
    limits.budget = 10000;
    limits.heap_bytes = 1 << 20;
    check(kb_vm_set_limits(vm, &limits));
    check(kb_vm_set_collector(vm, &(kb_collector){.size = sizeof(kb_collector), .mode = KB_COLLECT_FRAME_SYNC}));
    check(kb_vm_set_output(vm, write_to, stdout));

    bool heater = false;
    check(kb_vm_register(vm, "add", "ii", (kb_function)add, NULL));
    check(kb_vm_register(vm, "set_heater", "ub:v", (kb_function)set_heater, &heater));
    check(kb_vm_register_suspending(vm, "forecast", 1, false));

    kb_program program = compile(SCRIPT);
    check(kb_vm_link(vm, program));
    check(kb_program_free(program));
    check(kb_vm_run(vm));

    kb_value argument, result;
    for (int degrees = 18; degrees <= 22; degrees += 2) {
        argument = kb_float(degrees);
        check(kb_vm_call(vm, "tick", &argument, 1));
        check(kb_vm_result(vm, &result));
        printf("tick %d: %d degrees, heater %s\n", (int)result.as.integer, degrees, heater ? "on" : "off");
        check(kb_vm_frame_sync(vm));
    }

    argument = kb_str("Ely");
    kb_status status = kb_vm_call(vm, "plan", &argument, 1);
    while (status == KB_SUSPENDED) {
        kb_suspension waiting = {.size = sizeof waiting};
        check(kb_vm_suspension(vm, &waiting));
        if (waiting.arguments[0].kind == KB_STR) {
            printf("the script waits for %s(%s)\n", waiting.name, waiting.arguments[0].as.text);
            status = kb_vm_resume(vm, kb_float(7.5));
        } else {
            status = kb_vm_resume_with_error(vm, "TypeError", "a town's name is a str");
        }
    }
    check(status);
    check(kb_vm_result(vm, &result));
    puts(result.kind == KB_STR ? result.as.text : "no plan");

    if (kb_vm_call(vm, "hang", NULL, 0) == KB_ERR_BUDGET) {
        kb_error error = last_error();
        printf("line %d: %s: %s\n", (int)error.line, error.class_name, error.message);
    }

    program = compile(UPDATE);
    check(kb_vm_reload(vm, program, true));
    check(kb_program_free(program));
    argument = kb_float(20);
    check(kb_vm_call(vm, "tick", &argument, 1));

    check(kb_vm_free(vm));
    return 0;
}
