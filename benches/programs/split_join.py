# split, join and f-strings: write a log, parse it and reformat it.
ROUNDS = 200
PAGES = ["home", "search", "cart", "help", "account"]


def write_log(seed):
    lines = []
    for _ in range(1000):
        seed = seed * 48271 % 2147483647
        lines.append(f"{seed % 24:02d}:{seed % 59:02d},user{seed % 313},/{PAGES[seed % 5]}/{seed % 97},{seed % 4999}")
    return "\n".join(lines)


def reformat(log):
    rows = []
    sent = 0
    for line in log.split("\n"):
        time, user, path, size = line.split(",")
        sent += int(size)
        if not path.startswith("/help"):
            rows.append(" | ".join([time, user.upper(), path.replace("/", "."), f"{size} bytes"]))
    return "\n".join(rows), sent


def main():
    length = total = 0
    for seed in range(1, ROUNDS + 1):
        report, sent = reformat(write_log(seed))
        length += len(report)
        total += sent
    print(length, total)
    print(report[: report.find("\n")])


main()
