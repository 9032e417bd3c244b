"""Builds the workspace for aarch64 Linux, to run under QEMU."""

import cross
import toolchain

TARGET, COMPILER = "aarch64-unknown-linux-gnu", "aarch64-linux-gnu-gcc"
# QEMU keeps a record of each page that was ever mapped, reserved ones too. A bound on the address space bounds that.
EMULATOR = ["qemu-aarch64", "-R", "64G", "-L", "/usr/aarch64-linux-gnu"]
OUTPUT = cross.BUILD / TARGET / "release"


def cargo(command: str, *arguments: str) -> None:
    toolchain.install(["gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross", "qemu-user"])
    cross.cargo(TARGET, toolchain.environment(TARGET, linker=COMPILER, runner=" ".join(EMULATOR)), command, *arguments)
