#!/usr/bin/env python3
"""Run each benchmark that has a count of repetitions at ten times that count, and print how its time grows."""

import argparse
import json
import re
import subprocess
import tempfile
import time
from pathlib import Path

from race import PROGRAMS, ROOT, all_engines, print_table

REPETITIONS = re.compile(r"^(DAYS|GENERATIONS|READINGS|ROUNDS|SERIES|STEPS|TICKS|TRANSFERS|WORDS) = \d+$", re.MULTILINE)


def measure(command: list[str]) -> tuple[float, int]:
    """The seconds and the instructions of one run."""
    start = time.perf_counter()
    stats = subprocess.run([*command, "--stats"], capture_output=True, text=True, check=True).stderr
    return time.perf_counter() - start, json.loads(stats.splitlines()[-1])["instructions"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keelback", type=Path, default=ROOT / "target/release/keelback", metavar="PATH")
    parser.add_argument("--rounds", type=int, default=3, choices=range(1, 100), metavar="N", help="the best counts")
    arguments = parser.parse_args()
    command, rows = all_engines(arguments.keelback)[0].command, []
    with tempfile.TemporaryDirectory() as scratch:
        for program in sorted(PROGRAMS.glob("*.py")):
            source, changes = REPETITIONS.subn(r"\g<0>0", program.read_text(), count=1)
            if changes:
                longer = Path(scratch, program.name)
                longer.write_text(source)
                runs = [[measure([*command, str(path)]) for path in (program, longer)] for _ in range(arguments.rounds)]
                short, long = map(min, zip(*runs, strict=True))
                rows.append([program.stem, f"{long[1] / short[1]:.1f}", f"{long[0] / short[0]:.1f}"])
    print_table(["Program", "Growth of instructions", "Growth of time"], rows)


if __name__ == "__main__":
    main()
