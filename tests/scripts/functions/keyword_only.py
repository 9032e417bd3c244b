def connect(host, *, port, retries=3):
    return host, port, retries

print(connect("h", port=1), connect(port=1, retries=0, host="h"), connect.__kwdefaults__)
try:
    connect("h")
except Exception as e:
    print(type(e).__name__, e)
try:
    connect("h", 1)
except Exception as e:
    print(type(e).__name__, e)
try:
    connect("h", 1, port=2)
except Exception as e:
    print(type(e).__name__, e)
try:
    (lambda *, a, b, c: 0)()
except Exception as e:
    print(type(e).__name__, e)
