def run():
    rows = []
    for label in "abc":
        total = 0 if label < "c" else 0.0
        n = 0
        while n < 5000:
            n += 1
            total += n
            if label == "b" and n == 4000:
                break
        else:
            rows.append(label)
        rows.append(total)
    return rows

print(run())
