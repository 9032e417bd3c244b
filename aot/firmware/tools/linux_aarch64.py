"""Builds the workspace for aarch64 Linux, to run under QEMU."""

import os
import subprocess
from pathlib import Path

import toolchain

ROOT = Path(__file__).resolve().parents[3]
TARGET, COMPILER = "aarch64-unknown-linux-gnu", "aarch64-linux-gnu-gcc"
# QEMU keeps a record of each page that was ever mapped, and each VM with native code maps 4 GiB. Without a bound on
# the address space, the script tests take over 20 GB.
EMULATOR = ["qemu-aarch64", "-R", "64G", "-L", "/usr/aarch64-linux-gnu"]
BUILD = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "cross"
OUTPUT = BUILD / TARGET / "release"


def cargo(command: str, *arguments: str) -> None:
    toolchain.install(["gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross", "qemu-user"], EMULATOR[0])
    environment = toolchain.environment(TARGET, linker=COMPILER, runner=" ".join(EMULATOR))
    # More tests at once could use up that address space, and would then run without the JIT.
    environment["RUST_TEST_THREADS"] = "4"
    options = ["-q", "--release", "-Zbuild-std", "--target", TARGET, "--target-dir", str(BUILD)]
    subprocess.check_call([toolchain.CARGO, command, *options, *arguments], cwd=ROOT, env=environment)
