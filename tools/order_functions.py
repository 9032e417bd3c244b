#!/usr/bin/env python3
"""Writes src/cli/layout.ld, which puts the command's functions that run side by side.

Linux maps a file 64 KiB at a time, so code that is scattered among unused functions takes twice the memory and more
page faults. A stale layout costs only that. Usage: tools/order_functions.py target/release/keelback; it needs valgrind.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# A pattern may cover unused functions, as long as those in use make up this share of its bytes.
LEAST_SHARE = 0.7
# The hash at the end of a Rust symbol differs from build to build.
HASH = re.compile(r"(?<=17h)[0-9a-f]{16}E.*|\.llvm\..*")
# Where a mangled name goes on to the next part of its path.
BOUNDARY = re.compile(r"(?<=[a-zA-Z$])(?=\d)|(?=\.\.)|(?<=mi_)")


def function_sizes(command: Path) -> dict[str, int]:
    listing = subprocess.run(["nm", "-S", command], capture_output=True, text=True, check=True).stdout
    sizes: dict[str, int] = {}
    for size, symbol in re.findall(r"^\w+ (\w+) [tT] (.*)", listing, re.MULTILINE):
        name = HASH.sub("", symbol)
        sizes[name] = sizes.get(name, 0) + int(size, 16)
    return sizes


def functions_run(command: Path, script: Path, *flags: str) -> set[str]:
    with tempfile.NamedTemporaryFile("r") as profile:
        tool = ["valgrind", "--tool=callgrind", "--demangle=no", "--fair-sched=yes"]
        run = [*tool, f"--callgrind-out-file={profile.name}", str(command), "run", *flags, str(script)]
        subprocess.run(run, capture_output=True, check=False)
        return {HASH.sub("", name) for name in re.findall(r"^c?fn=\(\d+\) ([^\n']*)", profile.read(), re.MULTILINE)}


def cover(wanted: set[str], sizes: dict[str, int]) -> list[str]:
    """Few prefixes that match all the wanted names, and little else."""
    prefixes: list[str] = []
    for name in sorted(wanted):
        if prefixes and name.startswith(prefixes[-1]):
            continue
        for prefix in [*(name[: cut.start()] for cut in BOUNDARY.finditer(name)), name]:
            matched = [other for other in sizes if other.startswith(prefix)]
            in_use = sum(sizes[other] for other in matched if other in wanted)
            if in_use >= LEAST_SHARE * sum(sizes[other] for other in matched):
                break
        prefixes.append(prefix)
    return prefixes


def main() -> None:
    command = Path(sys.argv[1])
    guards = ["--budget", "20000000", "--heap", "1024M", "--timeout", "600000"]
    with tempfile.NamedTemporaryFile("w", suffix=".py") as empty:
        print("print(1)", file=empty, flush=True)
        starting = functions_run(command, Path(empty.name), *guards)
    runs = [functions_run(command, script, *guards) for script in sorted((ROOT / "benches/programs").glob("*.py"))]
    common = {name for name in set().union(*runs) if sum(name in run for run in runs) > len(runs) // 8}
    left, lines = function_sizes(command), []
    for title, names in ("Starting", starting), ("Running and compiling", common):
        prefixes = cover(names & left.keys(), left)
        left = {name: size for name, size in left.items() if not name.startswith(tuple(prefixes))}
        lines += [f"/* {title} */", *(f"*(.text*.{prefix}*)" for prefix in prefixes)]
    head = "/* Made by tools/order_functions.py. */\nSECTIONS { .text : {\n"
    tail = "\n/* The rest */\n*(.text .text.*)\n} } INSERT BEFORE .init;\n"
    (ROOT / "src/cli/layout.ld").write_text(head + "\n".join(lines) + tail)


if __name__ == "__main__":
    main()
