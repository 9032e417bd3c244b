def run(record):
    total = 0
    try:
        for n in range(9000):
            total += record["b"]
            if n == 4000: del record["a"]
            if n == 5000: record.update({k: 0 for k in range(50)}, b=7)
            if n == 7000: del record["b"]
    except KeyError as e:
        print(n, total, e)

run({"a": 1, "b": 2})
