class Gauge:
    reading = property(lambda self: 1)
    sink = property(fset=lambda self, value: print("set", value))

gauge = Gauge()
gauge.sink = 2
try:
    gauge.reading = 2
except Exception as e:
    print(type(e).__name__, e)
try:
    del gauge.reading
except Exception as e:
    print(type(e).__name__, e)
try:
    gauge.sink
except Exception as e:
    print(type(e).__name__, e)
