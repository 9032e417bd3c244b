samples = [0] * 4
for position in range(6):
    samples[position % 4] = position * position
samples.append(-1)
print(len(samples), samples[-1], 16 in samples, 3 not in (1, 2), not samples, not [], bool(()))
total = 0
for sample in [sample * 2 for sample in samples if sample > 0]:
    total += sample
low, high = (total, "a long string") if total else (0, "")
print(low, high, len(high), high < "b", high == "a long " + "string")

names = {1: "one", 1 << 60: "wide", "key that is long": None}
names[True] = "true"
for key in names:
    print(key, names[key], names.get(key), key in names)
print(names.get(2), names.get("missing", 0))
for letter in "añb":
    print(letter)
for index in (9, 0):
    try:
        print(samples[index], names[index])
    except (IndexError, KeyError):
        print("no", index)
