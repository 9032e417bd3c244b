#!/usr/bin/env python3
"""Check that CPython 3.11 prints the .out file of every script test and example.

A script whose first line starts with `# keelback-only:` is skipped.
"""

import argparse
import difflib
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SKIP_MARK = b"# keelback-only:"
TIMEOUT_SECONDS = 60


def find_scripts(paths: list[Path]) -> list[Path]:
    """Returns the scripts in `paths`, or all tests and examples when there are none."""
    if paths:
        found = [script for path in paths for script in (path.rglob("*.py") if path.is_dir() else [path])]
    else:
        found = [*ROOT.glob("tests/scripts/**/*.py"), *ROOT.glob("examples/*.py")]
    return sorted(script.resolve() for script in found if not script.read_bytes().startswith(SKIP_MARK))


def check(script: Path, write: bool) -> str | None:
    """Runs one script and returns what is wrong with it, if anything."""
    # The hash seed stays random, so that output which depends on it is caught here.
    command = [sys.executable, "-E", "-S", "-B", "-X", "utf8", script.name]
    try:
        result = subprocess.run(
            command, cwd=script.parent, stdin=subprocess.DEVNULL, capture_output=True, timeout=TIMEOUT_SECONDS
        )
    except subprocess.TimeoutExpired:
        return f"still running after {TIMEOUT_SECONDS} s"
    if result.returncode != 0:
        return f"exit status {result.returncode}\n{result.stderr.decode(errors='replace')}"
    out = script.with_suffix(".out")
    if write:
        out.write_bytes(result.stdout)
        return None
    if result.stdout == out.read_bytes():
        return None
    expected, actual = (data.decode(errors="replace").splitlines(True) for data in (out.read_bytes(), result.stdout))
    return "output differs\n" + "".join(difflib.unified_diff(expected, actual, out.name, "python3"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="scripts or folders (default: all tests and examples)")
    parser.add_argument(
        "--write", action="store_true", help="write the .out files; new ones are made only for the paths given"
    )
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="scripts to run at once")
    args = parser.parse_args()
    if sys.implementation.name != "cpython" or sys.version_info[:2] != (3, 11):
        parser.error(f"CPython 3.11 is the judge, and this is {sys.implementation.name} {sys.version.split()[0]}")
    for path in args.paths:
        if not path.exists():
            parser.error(f"{path} does not exist")

    scripts = find_scripts(args.paths)
    # A script without a .out may be a module to import, or may never end unless a guard stops it.
    if not (args.write and args.paths):
        scripts = [script for script in scripts if script.with_suffix(".out").exists()]
    if not scripts:
        parser.error("no scripts found")
    with ThreadPoolExecutor(args.jobs) as pool:
        problems = list(pool.map(lambda script: check(script, args.write), scripts))
    for script, problem in zip(scripts, problems, strict=True):
        if problem:
            print(f"{os.path.relpath(script)}: {problem}")
    passed = problems.count(None)
    print(f"{passed} of {len(scripts)} scripts {'written' if args.write else 'match'}")
    return 0 if passed == len(scripts) else 1


if __name__ == "__main__":
    sys.exit(main())
