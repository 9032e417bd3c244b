// Plain C functions: every type, in both banks of registers, and what goes wrong.
#include "check.h"

static int32_t subtract(int32_t a, int32_t b) { return a - b; }
static int64_t five_ints(int32_t a, int64_t b, int32_t c, int64_t d, int32_t e) { return a + 2 * b + 3 * c + 4 * d + 5 * e; }
static double five_floats(double a, float b, double c, float d, double e) { return a + 2 * b + 3 * c + 4 * d + 5 * e; }
static float mixed(float a, int32_t b, double c, bool d, int64_t e) { return a + 2 * b + 3 * c + 4 * d + 5 * e; }
static int64_t wide(int64_t a) { return a; }
static bool negate(bool a) { return !a; }
static int32_t seven(void) { return 7; }
static void accumulate(int32_t a, void *total, double b) { *(double *)total += a * b; }
static const char *after(const char *text, const char *part) { return strstr(text, part); }
static const char *garbled(void) { return "\xff"; }

// Formatting a double needs an aligned stack.
static const char *show(void *buffer, double number) {
    sprintf(buffer, "%.2f", number);
    return buffer;
}

// The result must not be read.
static const char *refuse(const char *class_name) {
    OK(kb_raise(class_name, "refused"));
    return (const char *)1;
}

static const char SCRIPT[] =
    "def fails(kind, function, *arguments):\n"
    "    try: function(*arguments)\n"
    "    except kind as error: return str(error)\n"
    "    assert False, arguments\n"
    "assert subtract(2, 5) == -3 and subtract(-2**31, 0) == -2**31 and seven() == 7\n"
    "assert five_ints(-1, 2**40, -100, -2**50, 10000) == -1 + 2**41 - 300 - 2**52 + 50000\n"
    "assert five_floats(0.1, 1.5, 10, -0.25, 1000) == 0.1 + 3 + 30 - 1 + 5000\n"
    "assert mixed(0.5, -10, 100, True, 1000) == 5284.5\n"
    "assert wide(2**63 - 1) == 2**63 - 1 and wide(-2**63) == -2**63\n"
    "assert negate(False) is True and negate(True) is False\n"
    "assert accumulate(3, 0.5) is None and show(1 / 3) == '0.33'\n"
    "assert after('na\xc3\xafve', 'a') == 'a\xc3\xafve' and after('a', 'b') is None\n"
    "assert 'argument 2' in fails(OverflowError, subtract, 0, 2**31)\n"
    "fails(OverflowError, wide, 2**63)\n"
    "fails(TypeError, subtract, 1.0, 2)\n"
    "fails(TypeError, subtract, 1)\n"
    "fails(TypeError, after, None, '')\n"
    "fails(ValueError, after, 'a\\0b', '')\n"
    "fails(ValueError, garbled)\n"
    "assert fails(OSError, refuse, 'OSError') == 'refused'\n"
    "assert fails(RuntimeError, refuse, 'Odd') == 'Odd: refused'\n"
    "total = 0\n"
    "for n in range(5000): total = subtract(total, -n)\n"
    "total\n";

void test_signatures(uint32_t flags) {
    kb_vm vm = new_vm(flags);
    double total = 1;
    char buffer[32];
#define REGISTER(function, signature, user) OK(kb_vm_register(vm, #function, signature, (kb_function)function, user))
    REGISTER(subtract, "ii", NULL);
    REGISTER(five_ints, "ilili:l", NULL);
    REGISTER(five_floats, "dfdfd:d", NULL);
    REGISTER(mixed, "fidbl:f", NULL);
    REGISTER(wide, "l:l", NULL);
    REGISTER(negate, "b:b", NULL);
    REGISTER(seven, "", NULL);
    REGISTER(accumulate, "iud:v", &total);
    REGISTER(after, "ss:s", NULL);
    REGISTER(garbled, ":s", NULL);
    REGISTER(show, "ud:s", buffer);
    REGISTER(refuse, "s:s", NULL);
    const char *malformed[] = {"x", "v", "iiiiii", "i:", "i:ii", "i:u", "i:i:i", "\xff"};
    for (size_t n = 0; n < sizeof malformed / sizeof *malformed; n++) {
        FAILS(kb_vm_register(vm, "f", malformed[n], (kb_function)seven, NULL), KB_ERR_ARGUMENT);
    }
    OK(kb_vm_run(with_source(vm, SCRIPT)));
    CHECK(result(vm, KB_INT).as.integer == 4999 * 5000 / 2 && total == 2.5);
    OK(kb_vm_free(vm));
}
