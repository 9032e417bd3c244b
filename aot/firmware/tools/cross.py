"""Builds the workspace for another system, with Debian's Rust and its source of the standard library."""

import os
import subprocess
from pathlib import Path

import toolchain

ROOT = Path(__file__).resolve().parents[3]
BUILD = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "cross"


def cargo(target: str, environment: dict[str, str], command: str, *arguments: str) -> None:
    options = ["-q", "--release", "-Zbuild-std", "--target", target, "--target-dir", str(BUILD)]
    subprocess.check_call([toolchain.CARGO, command, *options, *arguments], cwd=ROOT, env=environment)
