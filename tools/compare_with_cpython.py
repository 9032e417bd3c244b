#!/usr/bin/env python3
"""Check that Keelback and CPython 3.11 print the same for generated programs.

cargo build --workspace --bins && tools/compare_with_cpython.py 0 1000
"""

import argparse
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# CPython has no limits, so a program that meets one of these is skipped. With no refills it can't catch the trap.
LIMITS = ["--max-int-bits", "0", "--budget", "3000000", "--budget-refills", "0", "--heap", "64M"]
GUARD_STATUSES = (10, 11)
TIMEOUT_SECONDS = 60


def run(command: list[str | Path], source: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, input=source, capture_output=True, encoding="utf-8", timeout=TIMEOUT_SECONDS)


def ending(result: subprocess.CompletedProcess[str]) -> list[str]:
    """The lines printed, then the exit status and the class of any uncaught exception."""
    classes = [
        line.partition(":")[0] for line in result.stderr.splitlines() if result.returncode and line[:1].isupper()
    ]
    return [*result.stdout.splitlines(), f"status {result.returncode} {classes[-1:]}"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("end", type=int, help="the seed to stop before")
    parser.add_argument("--binaries", type=Path, default=ROOT / "target/debug")
    parser.add_argument("--tier", default="auto")
    args = parser.parse_args()
    if sys.implementation.name != "cpython" or sys.version_info[:2] != (3, 11):
        parser.error("CPython 3.11 is the judge")

    same = different = 0
    for seed in range(args.first, args.end):
        source = run([args.binaries / "keelback-fuzzing", "show", str(seed)]).stdout
        ours = run([args.binaries / "keelback", "--tier", args.tier, *LIMITS, "-"], source)
        if ours.returncode in GUARD_STATUSES:
            continue
        theirs = run([sys.executable, "-E", "-S", "-X", "utf8", "-W", "ignore", "-"], source)
        differences = [pair for pair in zip(ending(ours), ending(theirs), strict=False) if pair[0] != pair[1]]
        if differences:
            print(f"seed {seed}\n  keelback {differences[0][0]}\n  python3  {differences[0][1]}", flush=True)
        same, different = same + (not differences), different + bool(differences)
    print(f"{same} the same, {different} different, {args.end - args.first - same - different} skipped")
    return 1 if different else 0


if __name__ == "__main__":
    sys.exit(main())
