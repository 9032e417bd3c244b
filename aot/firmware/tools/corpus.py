"""Runs the script tests on a board, and compares what they print and count with the desktop."""

import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from boards import STATS, Firmware, K, Memory, parse_stats

# A script fits if it does the same on the desktop under these limits. The board has memory to spare over them,
# because it can't move what it has allocated.
DESKTOP_LIMITS = ["--heap", "256K", "--budget", "3000000", "--budget-refills", "0"]
MEMORY = Memory(flash=4080 * K, ram=768 * K, stack=8 * K)


@dataclass
class Case:
    name: str
    image: Path
    output: bytes
    instructions: int


@dataclass
class Outcome:
    differences: list[str]
    # The most bytes of native stack that were in use.
    stack: int
    # The scripts that the pass proved closed.
    closed: list[Case]


def prepare(keelback: Path, scripts: Path, folder: Path) -> tuple[list[Case], int]:
    """The scripts that fit, and how many there are in all."""

    def attempt(script: Path) -> Case | None:
        name = str(script.relative_to(scripts).with_suffix(""))
        image = folder / (name.replace("/", "-") + ".kbc")
        subprocess.check_call([keelback, "compile", "--allow", "time,random", script, "-o", image])
        run = subprocess.run([keelback, "--tier", "interp", "--stats", *DESKTOP_LIMITS, image], capture_output=True)
        # Where a heap trap falls, and so the count, differs between targets.
        traps = b"MemoryError" in image.read_bytes() and b"heap" in image.read_bytes()
        # The command is built with big ints, and so words their overflow otherwise than a firmware does.
        if (
            run.returncode != 0
            or traps
            or name.startswith("big_ints/")
            or run.stdout != script.with_suffix(".out").read_bytes()
        ):
            return None
        return Case(name, image, run.stdout, json.loads(run.stderr.splitlines()[-1])["instructions"])

    paths = sorted(path for path in scripts.rglob("*.py") if path.with_suffix(".out").exists())
    with ThreadPoolExecutor(2) as pool:
        return [case for case in pool.map(attempt, paths) if case], len(paths)


def check(board: str, cases: list[Case], folder: Path, loads: bool) -> Outcome:
    """With `loads`, each script runs from its image too."""
    listing = folder / f"corpus-{board}-{len(cases)}.txt"
    listing.write_text("".join(f"{case.image}\n" for case in cases))
    firmware = Firmware(board, "corpus", MEMORY, folder, corpus=listing, **({"modules": "all"} if loads else {}))
    run = firmware.boot(timeout=900)
    parts = STATS.split(run.output)
    results = [(output, parse_stats(stats)) for output, stats in zip(parts[::2], parts[1::2], strict=False)]
    expected = [(case, form) for case in cases for form in (["tables", "image"] if loads else ["tables"])]
    problems = []
    for (case, form), (output, stats) in zip(expected, results, strict=False):
        if output != case.output:
            pairs = zip([*output.splitlines(), b"nothing"], [*case.output.splitlines(), b"nothing"], strict=False)
            printed, wanted = next((pair for pair in pairs if pair[0] != pair[1]), (output, case.output))
            problems.append(f"{case.name} ({form}) printed {printed!r}, not {wanted!r}")
        elif stats["instructions"] != case.instructions:
            problems.append(f"{case.name} ({form}) counted {stats['instructions']}, not {case.instructions}")
    if len(results) < len(expected):
        case, form = expected[len(results)]
        problems.append(f"{case.name} ({form}) ended the firmware with status {run.status}: {run.errors!r}")
    closed = [case for number, case in enumerate(cases) if f" SCRIPT_{number}, closed" in firmware.report]
    return Outcome(problems, max((stats["stack"] for _, stats in results), default=0), closed)
