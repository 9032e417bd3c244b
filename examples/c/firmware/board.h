// The emulated board: its console, and a way to stop. On a real one, your vendor's code takes its place.
#pragma once
#include <stddef.h>
#include <stdint.h>

void say_bytes(const char *text, size_t length);
void say(const char *text);
void say_number(int32_t number);
_Noreturn void halt(int status);
