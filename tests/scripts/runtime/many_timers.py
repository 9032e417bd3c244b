# keelback-only: uses the runtime module
import runtime

seen = []
delays = [n * 37 % 50 for n in range(120)]
timers = [runtime.after(delay, seen.append, (delay, n)) for n, delay in enumerate(delays)]
for timer in timers[::3]:
    timer.cancel()
runtime.after(50, lambda: print(len(seen), seen == sorted((d, n) for n, d in enumerate(delays) if n % 3)))
