LED = 13


def blink(times, period):
    for _ in range(times):
        write_pin(LED, True)
        delay_ms(period // 2)
        write_pin(LED, False)
        delay_ms(period - period // 2)


for count in range(1, 4):
    blink(count, 600 // count)
    log("blinked", count)
