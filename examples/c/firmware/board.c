// Start-up for a Cortex-M, and a console through semihosting.
#include "board.h"

enum { SYS_OPEN = 0x01, SYS_WRITE = 0x05, SYS_EXIT_EXTENDED = 0x20, FOR_WRITING = 4, APPLICATION_EXIT = 0x20026 };

extern uint32_t data_source[], data_start[], data_end[], bss_start[], bss_end[];
int main(void);

static uintptr_t console;

static uintptr_t host_call(uintptr_t operation, const uintptr_t *arguments) {
    register uintptr_t r0 __asm__("r0") = operation;
    register const uintptr_t *r1 __asm__("r1") = arguments;
    __asm__ volatile("bkpt #0xab" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

void say_bytes(const char *text, size_t length) { host_call(SYS_WRITE, (uintptr_t[]){console, (uintptr_t)text, length}); }

void say(const char *text) {
    size_t length = 0;
    while (text[length]) length++;
    say_bytes(text, length);
}

void say_number(int32_t number) {
    char digits[11], *end = digits + sizeof digits, *start = end;
    uint32_t rest = number < 0 ? -(uint32_t)number : (uint32_t)number;
    do *--start = '0' + rest % 10;
    while (rest /= 10);
    if (number < 0) *--start = '-';
    say_bytes(start, end - start);
}

void halt(int status) {
    for (;;) host_call(SYS_EXIT_EXTENDED, (uintptr_t[]){APPLICATION_EXIT, status});
}

void reset(void) {
    for (uint32_t *from = data_source, *to = data_start; to < data_end;) *to++ = *from++;
    for (uint32_t *to = bss_start; to < bss_end;) *to++ = 0;
    console = host_call(SYS_OPEN, (uintptr_t[]){(uintptr_t) ":tt", FOR_WRITING, 3});
    halt(main());
}

static void fault(void) { halt(102); }

__attribute__((used, section(".vectors"))) static void (*const VECTORS[])(void) = {reset, fault, fault};
