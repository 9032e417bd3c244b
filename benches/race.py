#!/usr/bin/env python3
"""Race Keelback against its installed peers on benches/programs, and print Markdown tables.

Every run is a whole process and has its output checked. Engines take turns on each program, round after
round, so that a slow spell on the machine falls on all of them. The best time of each counts.
"""

import argparse
import math
import os
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean

from chart import bar_chart

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "benches" / "programs"
NUMERIC = ("fib", "nbody", "spectral_norm", "mandelbrot", "fannkuch", "sieve", "matmul")
BASELINE = "lua"
START_UP = "start_up"
# A start takes about a millisecond, so its best time needs more samples than a program's.
START_UP_RUNS_PER_ROUND = 100
GNU_TIME = "/usr/bin/time"


@dataclass(frozen=True)
class Engine:
    key: str
    title: str
    command: tuple[str, ...]
    # The program's file is the first of these that exists.
    suffixes: tuple[str, ...] = (".py",)
    # Whether the start-up time is mostly a launcher's, and so is taken off every program's time.
    has_launcher: bool = False

    @property
    def is_keelback(self) -> bool:
        return self.key in ("keelback", "interp")

    def command_for(self, stem: Path) -> list[str]:
        sources = (stem.with_suffix(suffix) for suffix in self.suffixes)
        return [*self.command, str(next(source for source in sources if source.exists()))]


@dataclass
class Results:
    """Measurements and failures, by program name and engine key."""

    seconds: dict[tuple[str, str], float] = field(default_factory=dict)
    # On all cores together.
    cpu_seconds: dict[tuple[str, str], float] = field(default_factory=dict)
    mebibytes: dict[tuple[str, str], float] = field(default_factory=dict)
    failures: dict[tuple[str, str], str] = field(default_factory=dict)

    def fail(self, name: str, engine: Engine, reason: str) -> None:
        self.failures[name, engine.key] = reason
        self.seconds.pop((name, engine.key), None)
        self.cpu_seconds.pop((name, engine.key), None)

    def time(self, name: str, engine: Engine) -> float | None:
        seconds = self.seconds.get((name, engine.key))
        if seconds is not None and engine.has_launcher and name != START_UP:
            return max(seconds - self.seconds.get((START_UP, engine.key), 0.0), 0.001)
        return seconds

    def ratio(self, name: str, engine: Engine) -> float | None:
        seconds, baseline = self.time(name, engine), self.seconds.get((name, BASELINE))
        return seconds / baseline if seconds and baseline else None

    def mean(self, names: list[str], engine: Engine) -> tuple[float | None, int]:
        """The geometric mean of the ratios, and how many programs it covers."""
        ratios = [ratio for name in names if (ratio := self.ratio(name, engine))]
        return geometric_mean(ratios) if ratios else None, len(ratios)


class RunError(Exception):
    """A run ended badly or printed the wrong thing."""


def all_engines(keelback: Path) -> list[Engine]:
    guarded = (str(keelback), "run", "--budget", "1000000000000", "--heap", "2048M", "--timeout", "3600000")
    return [
        Engine("keelback", "Keelback", guarded),
        Engine("interp", "Keelback interpreter", (*guarded, "--tier", "interp")),
        Engine(BASELINE, "Lua 5.4", ("lua5.4",), (".lua",)),
        Engine("luajit", "LuaJIT", ("luajit",), (".luajit.lua", ".lua")),
        Engine("pypy", "PyPy", ("pypy3",)),
        Engine("cpython", "CPython", ("/usr/bin/python3",)),
        Engine("micropython", "MicroPython", ("micropython", "-X", "heapsize=16M"), has_launcher=True),
    ]


def run(command: list[str], stem: Path, timeout: float) -> float:
    """Runs a command, checks that it prints the program's .out file, and returns the seconds it took."""
    start = time.perf_counter()
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe, process_group=0) as process:
        # `communicate(timeout=...)` polls for the exit with sleeps, which would swamp a start-up time.
        # The whole group is killed because a launcher may hold the engine as its child.
        watchdog = threading.Timer(timeout, os.killpg, (process.pid, signal.SIGKILL))
        watchdog.start()
        try:
            stdout, stderr = process.communicate()
            seconds = time.perf_counter() - start
        finally:
            watchdog.cancel()
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    if seconds >= timeout:
        raise RunError(f"still running after {timeout:g} s")
    if process.returncode != 0:
        last_line = (stderr or stdout).decode(errors="replace").strip().rpartition("\n")[2]
        raise RunError(f"exit status {process.returncode}" + (f", `{last_line}`" if last_line else ""))
    if stdout != stem.with_suffix(".out").read_bytes():
        raise RunError("wrong output")
    return seconds


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure_times(results: Results, stems: list[Path], engines: list[Engine], timeout: float) -> None:
    """Runs one round."""
    for stem in stems:
        for engine in engines * (START_UP_RUNS_PER_ROUND if stem.name == START_UP else 1):
            key = stem.name, engine.key
            if key in results.failures:
                continue
            try:
                before = children_cpu_seconds()
                seconds = run(engine.command_for(stem), stem, timeout)
                results.cpu_seconds[key] = min(children_cpu_seconds() - before, results.cpu_seconds.get(key, math.inf))
                results.seconds[key] = min(seconds, results.seconds.get(key, math.inf))
            except RunError as error:
                results.fail(stem.name, engine, str(error))


def measure_memory(results: Results, stems: list[Path], engines: list[Engine], timeout: float, report: Path) -> None:
    # A child's peak starts from its parent's, so `os.wait4` here would never report less than this script's own.
    for stem in stems:
        for engine in engines:
            if (stem.name, engine.key) in results.failures:
                continue
            try:
                run([GNU_TIME, "-f", "%M", "-o", str(report), *engine.command_for(stem)], stem, timeout)
                results.mebibytes[stem.name, engine.key] = int(report.read_text()) / 1024
            except RunError as error:
                results.fail(stem.name, engine, str(error))


def cell(value: float | None, spec: str) -> str:
    return "-" if value is None else format(value, spec)


def print_table(header: list[str], rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    for row in (header, rule, *rows):
        cells = [row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]
        print("| " + " | ".join(cells) + " |")
    print()


def print_times(results: Results, names: list[str], engines: list[Engine], rounds: int) -> None:
    rivals = [engine for engine in engines if engine.key != BASELINE]

    def row(label: str, baseline: str, show: Callable[[Engine], str]) -> list[str]:
        return [label, *map(show, rivals), baseline]

    def program_row(label: str, name: str, spec: str) -> list[str]:
        baseline = cell(results.seconds.get((name, BASELINE)), spec)
        return row(label, baseline, lambda engine: cell(results.ratio(name, engine), ".2f"))

    def mean_row(label: str, group: list[str], measured: Results = results) -> list[str]:
        def mean(engine: Engine) -> str:
            value, count = measured.mean(group, engine)
            return f"**{cell(value, '.2f')}**" + (f" ({count})" if 0 < count < len(group) else "")

        return row(f"**Geometric mean, {label} ({len(group)})**", "", mean)

    rows = [program_row(name, name, ".3f") for name in names]
    rows.append(mean_row("all", names))
    if numeric := [name for name in names if name in NUMERIC]:
        rows.append(mean_row("numeric", numeric))
    rows.append(mean_row("CPU time", names, Results(seconds=results.cpu_seconds)))
    rows.append(program_row("Start-up, `print(1)`", START_UP, ".4f"))
    print(f"Whole-process time as a ratio to Lua 5.4, best of {rounds}. Lower is faster.\n")
    print_table(["Program", *(engine.title for engine in rivals), "Lua 5.4 (s)"], rows)


def print_memory(results: Results, names: list[str], engines: list[Engine]) -> None:
    rows = [[name, *(cell(results.mebibytes.get((name, engine.key)), ".1f") for engine in engines)] for name in names]
    print("Peak resident memory in MiB.\n")
    print_table(["Program", *(engine.title for engine in engines)], rows)


def draw_means(results: Results, names: list[str], engines: list[Engine]) -> str:
    bars = [(engine.title, mean, engine.is_keelback) for engine in engines if (mean := results.mean(names, engine)[0])]
    return bar_chart(f"Time relative to Lua 5.4, geometric mean of {len(names)} programs (lower is faster)", bars)


def print_notes(results: Results, engines: list[Engine]) -> None:
    for engine in engines:
        if engine.has_launcher and (seconds := results.time(START_UP, engine)):
            print(f"- {engine.title}'s start, {seconds * 1000:.0f} ms with its launcher, is taken off each program.")
        for (name, key), reason in results.failures.items():
            if key == engine.key:
                print(f"- {engine.title} failed {name}, which its means leave out: {reason}.")


def select(parser: argparse.ArgumentParser, wanted: list[str], known: Iterable[str]) -> list[str]:
    """Returns the names wanted, or all of them when none is."""
    names = list(known)
    if unknown := [name for name in wanted if name not in names]:
        parser.error(f"unknown: {', '.join(unknown)}; choose from {', '.join(names)}")
    return [name for name in names if name in wanted or not wanted]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="*", help="program names, or `numeric` for that group (default: all)")
    parser.add_argument(
        "--engines",
        type=lambda text: text.split(","),
        default=[],
        help="comma-separated: keelback, interp, luajit, pypy, cpython, micropython (default: all that are "
        "installed); lua always runs",
    )
    parser.add_argument("--keelback", type=Path, metavar="PATH", help="race this binary instead of building one")
    parser.add_argument("--rounds", type=int, default=3, help="runs of each program on each engine (default: 3)")
    parser.add_argument("--timeout", type=float, default=120, help="seconds allowed for one run (default: 120)")
    parser.add_argument("--memory", action="store_true", help="also measure peak resident memory (needs GNU time)")
    parser.add_argument("--chart", type=Path, metavar="FILE.svg", help="also draw the geometric means")
    args = parser.parse_args()
    if args.rounds < 1:
        parser.error("--rounds must be at least 1")
    if args.memory and not shutil.which(GNU_TIME):
        parser.error(f"--memory needs GNU time at {GNU_TIME}")

    wanted = [name for word in args.programs for name in (NUMERIC if word == "numeric" else [word])]
    names = select(parser, wanted, sorted(path.stem for path in PROGRAMS.glob("*.py")))
    built = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "keelback"
    known = all_engines(args.keelback.resolve() if args.keelback else built)
    keys = [*select(parser, args.engines, (engine.key for engine in known)), BASELINE]
    chosen = [engine for engine in known if engine.key in keys]
    needs_build = args.keelback is None and any(engine.is_keelback for engine in chosen)
    if needs_build and subprocess.run(["cargo", "build", "--release"], cwd=ROOT).returncode != 0:
        return 1
    engines = []
    for engine in chosen:
        if shutil.which(engine.command[0]):
            engines.append(engine)
        elif engine.is_keelback or engine.key in (BASELINE, *args.engines):
            parser.error(f"{engine.command[0]} was not found")

    results = Results()
    with tempfile.TemporaryDirectory() as scratch:
        start_up = Path(scratch, START_UP)
        for suffix, text in ((".py", "print(1)\n"), (".lua", "print(1)\n"), (".out", "1\n")):
            start_up.with_suffix(suffix).write_text(text)
        stems = [*(PROGRAMS / name for name in names), start_up]
        for number in range(1, args.rounds + 1):
            print(f"round {number} of {args.rounds}", file=sys.stderr)
            measure_times(results, stems, engines, args.timeout)
        if args.memory:
            measure_memory(results, stems, engines, args.timeout, Path(scratch, "peak"))

    print_times(results, names, engines, args.rounds)
    if args.memory:
        print_memory(results, [*names, START_UP], engines)
    print_notes(results, engines)
    if args.chart:
        args.chart.write_text(draw_means(results, names, engines))
    ours = {engine.key for engine in engines if engine.is_keelback}
    return 1 if any(key in ours for _, key in results.failures) else 0


if __name__ == "__main__":
    sys.exit(main())
