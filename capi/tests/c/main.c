// Runs the C tests. With the argument "denied", the system refuses executable memory.
// Link it with the static library and -Wl,--wrap=mprotect.
#include <errno.h>
#include <sys/mman.h>

#include "check.h"

static bool is_denied;
static int requests;

int __real_mprotect(void *start, size_t length, int protection);

int __wrap_mprotect(void *start, size_t length, int protection) {
    if (protection & PROT_EXEC) {
        CHECK(!(protection & PROT_WRITE));
        requests++;
        if (is_denied) {
            errno = EACCES;
            return -1;
        }
    }
    return __real_mprotect(start, length, protection);
}

int main(int count, char **arguments) {
    is_denied = count > 1 && strcmp(arguments[1], "denied") == 0;
    CHECK(last_error().status == KB_OK);
    test_signatures(KB_NO_NATIVE_CODE);
    CHECK(requests == 0);
    test_signatures(0);
#if defined(__x86_64__) || defined(__aarch64__)
    CHECK(requests >= 10);
#endif
    test_misuse();
    test_running();
    test_small_stack();
    return 0;
}
