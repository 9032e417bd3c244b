// A firmware in C whose control logic is heater.py, lowered to tables in flash.
#include "board.h"
#include "heater.h"
#include "keelback_device.h"

struct room {
    int32_t degrees;
    int32_t readings;
    bool is_heated;
};

static uint64_t buffer[4096 / sizeof(uint64_t)];

static void expect(kb_status status, kb_status wanted) {
    if (status != wanted) {
        say("unexpected: ");
        say(kb_device_error());
        halt(1);
    }
}

void kb_board_print(void *user, const char *text, size_t length) {
    (void)user;
    say_bytes(text, length);
}

void kb_board_panic(void) { halt(101); }

const char *board_read_sensor(void *user, int32_t channel, double *result) {
    struct room *room = user;
    if (channel != 0 || ++room->readings == 4) return "no answer";
    *result = room->degrees + 0.5;
    return NULL;
}

const char *board_set_heater(void *user, bool on) {
    ((struct room *)user)->is_heated = on;
    return NULL;
}

const char *board_log(void *user, const char *event, size_t length, int32_t value) {
    // A host function can't call back into the VM.
    expect(kb_device_call("tick"), KB_ERR_BUSY);
    say_bytes(event, length);
    say(" ");
    say_number(value);
    say(((struct room *)user)->is_heated ? ", heater on\n" : ", heater off\n");
    return NULL;
}

int main(void) {
    struct room room = {.degrees = 17};
    kb_device_limits limits = {.size = sizeof limits};

    // There is no VM without a guard, and none without room.
    expect(kb_device_start(buffer, sizeof buffer, &limits, &room), KB_ERR_ARGUMENT);
    limits.budget = 10000;
    expect(kb_device_start(buffer, 64, &limits, &room), KB_ERR_MEMORY);
    expect(kb_device_start(NULL, 0, &limits, &room), KB_ERR_NULL);

    expect(kb_device_start(buffer, sizeof buffer, &limits, &room), KB_OK);
    expect(kb_device_run(), KB_OK);
    for (int tick = 1; tick <= 7; tick++) {
        say("tick ");
        say_number(tick);
        say(": ");
        kb_status status = kb_device_call("tick");
        if (status != KB_OK) {
            say("error ");
            say_number(status);
            say(": ");
            say(kb_device_error());
            say("\n");
        }
        expect(kb_device_advance(100), KB_OK);
        room.degrees += room.is_heated ? 1 : -1;
    }

    uint64_t instructions;
    size_t peak_bytes;
    expect(kb_device_stats(&instructions, &peak_bytes), KB_OK);
    expect(kb_device_stop(), KB_OK);
    expect(kb_device_run(), KB_ERR_STALE);
    return instructions > limits.budget && peak_bytes > sizeof buffer / 2 ? 0 : 1;
}
