"""Builds the example firmwares, and boots them on the emulated boards."""

import fcntl
import re
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

import toolchain

FIRMWARE = Path(__file__).resolve().parent.parent
BUILD = FIRMWARE / "target"
K = 1024
SLOTS = 16 * K

# One guest instruction takes one nanosecond of the board's time, so its clock counts instructions.
SYSTEM = ["-display", "none", "-monitor", "none", "-serial", "none", "-icount", "shift=0,sleep=off", "-semihosting"]
STATS = re.compile(rb"\x1e(instructions=.*)\n")


@dataclass(frozen=True)
class Board:
    target: str
    emulator: str
    machine: list[str]
    packages: list[str]
    instructions_per_tick: float

    @property
    def is_xtensa(self) -> bool:
        return self.target.startswith("xtensa")

    def tool(self, name: str) -> str:
        return ("xtensa-lx106-elf-" if self.is_xtensa else "arm-none-eabi-") + name


ARM, XTENSA = ["binutils-arm-none-eabi"], ["gcc-xtensa-lx106"]
BOARDS = {
    "thumbv6m": Board("thumbv6m-none-eabi", "qemu-system-arm", ["-M", "microbit", *SYSTEM], ARM, 62.5),
    "thumbv7em": Board("thumbv7em-none-eabihf", "qemu-system-arm", ["-M", "mps2-an386", *SYSTEM], ARM, 40),
    "lx106": Board("xtensa-lx106-none-elf", "qemu-system-xtensa", ["-M", "sim", "-cpu", "lx106", *SYSTEM], XTENSA, 25),
    "esp32": Board(
        "xtensa-esp32-softfloat-none-elf", "qemu-xtensa", ["-cpu", "de233_fpu"], [*XTENSA, "llvm-22", "qemu-user"], 0
    ),
}


@dataclass(frozen=True)
class Memory:
    """In bytes. The linker enforces them. The stack is part of the RAM, and the VM gets the rest."""

    flash: int = 4000 * K
    ram: int = 1024 * K
    stack: int = 8 * K


@dataclass
class Run:
    status: int
    output: bytes
    errors: bytes
    # The last figures that the firmware gave.
    stats: dict[str, int] = field(default_factory=dict)


class BuildError(Exception):
    pass


def parse_stats(line: bytes) -> dict[str, int]:
    return {name: int(value) for name, value in (pair.split("=") for pair in line.decode().split())}


def cargo(board: Board, command: str, package: Path, variables: dict[str, object], *extra: str) -> None:
    """Builds or lints the package in that folder. All share one target folder, so that the runtime is built once."""
    toolchain.install(board.packages + (["rust-web-clippy"] if command == "clippy" else []), board.emulator)
    linker = FIRMWARE / "tools/xtensa-link" if board.is_xtensa else board.tool("ld")
    environment = toolchain.environment(board.target, linker=linker)
    environment |= {name: str(value) for name, value in variables.items()}
    environment["RUSTC_WRAPPER"] = str(FIRMWARE / "tools/xtensa-rustc")
    target = f"targets/{board.target}.json" if board.is_xtensa else board.target
    arguments = [command, "-q", "--release", "-Zbuild-std=core,alloc", "-Zjson-target-spec", "--target", target]
    # Asked for a subcommand, cargo would find rustup's clippy first.
    program = toolchain.CLIPPY if command == "clippy" else toolchain.CARGO
    line = [program, *arguments, "--target-dir", str(BUILD), *extra]
    done = subprocess.run(line, cwd=package, env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if done.returncode != 0:
        raise BuildError(done.stderr)


def firmware_variables(**settings: object) -> dict[str, object]:
    return {f"FIRMWARE_{name.upper()}": value for name, value in settings.items()}


class Firmware:
    """One of the programs in src/bin, built in `folder`. `settings` are the variables that build.rs reads."""

    def __init__(self, board: str, binary: str, memory: Memory, folder: Path, **settings: object) -> None:
        self.board, self.memory, self.path = BOARDS[board], memory, folder / f"{binary}-{board}.elf"
        BUILD.mkdir(exist_ok=True)
        with (BUILD / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            report = BUILD / f"{board}.txt"
            variables = firmware_variables(**settings, **vars(memory), report=report)
            cargo(self.board, "build", FIRMWARE, variables, "--bin", binary)
            shutil.copy(BUILD / self.board.target / "release" / binary, self.path)
            self.report = report.read_text()
        if re.search(r" __u?(div|mod)ti3\n", self.inspect("nm")) and self.board.is_xtensa:
            raise BuildError("the firmware divides 128-bit integers with a routine that LLVM miscompiles for Xtensa")

    def inspect(self, tool: str, *arguments: str) -> str:
        return subprocess.check_output([self.board.tool(tool), *arguments, self.path], text=True)

    def flash_bytes(self) -> int:
        text, data = self.inspect("size").splitlines()[1].split()[:2]
        return int(text) + int(data)

    def command(self) -> list[str]:
        command = toolchain.emulator(self.board.emulator) + self.board.machine
        if "microbit" in command:
            sizes = {"flash": self.memory.flash + SLOTS, "sram": self.memory.ram}
            command += [part for name in sizes for part in ("-global", f"nrf51-soc.{name}-size={sizes[name]}")]
        return command + (["-kernel"] if "-M" in command else []) + [str(self.path)]

    def boot(self, given: bytes = b"", timeout: float | None = None, show_output: bool = False) -> Run:
        """Runs it with `given` on standard input, until it exits."""
        feed = self.path.with_suffix(".in")
        feed.write_bytes(given)
        with feed.open("rb") as stdin:
            stdout = None if show_output else subprocess.PIPE
            done = subprocess.run(self.command(), stdin=stdin, stdout=stdout, stderr=subprocess.PIPE, timeout=timeout)
        lines = STATS.findall(done.stderr)
        stats = parse_stats(lines[-1]) if lines else {}
        if stats:
            stats["guest_instructions"] = round(stats.pop("ticks") * self.board.instructions_per_tick)
        return Run(done.returncode, done.stdout or b"", STATS.sub(b"", done.stderr), stats)


def updates(*images: bytes) -> bytes:
    """The images as the updater reads them."""
    return b"".join(len(image).to_bytes(4, "little") + image + bytes(-len(image) % 4) for image in images)
