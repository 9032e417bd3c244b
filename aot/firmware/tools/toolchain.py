"""Finds the cross compilers and emulators, and installs those that are missing from Debian's packages."""

import fcntl
import os
import shutil
import subprocess
import sys
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "keelback"
QEMU_ROOT = CACHE / "qemu"

# Debian's Rust comes with the source of `core`, and with an LLVM that knows Xtensa.
CARGO = "/usr/bin/cargo"
CLIPPY = "/usr/bin/cargo-clippy"
RUSTC = "/usr/bin/rustc"
RUST_VARIABLES = {"CARGO": CARGO, "RUSTC": RUSTC, "RUSTC_BOOTSTRAP": "1"}
RUST_PACKAGES = ["rustc-web", "cargo-web", "rust-web-src"]

QEMU_PACKAGES = {"qemu-system-arm": "qemu-system-arm", "qemu-system-xtensa": "qemu-system-misc"}


def apt(*arguments: str, cwd: Path | None = None) -> None:
    if not shutil.which("apt-get"):
        sys.exit("building for other systems needs Debian's packages; see docs/microcontrollers.md")
    as_root = [] if os.geteuid() == 0 or arguments[0] == "download" else ["sudo"]
    command = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-o", "DPkg::Lock::Timeout=300"]
    done = subprocess.run([*command, *arguments], cwd=cwd, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"apt-get {' '.join(arguments)} failed:\n{done.stdout}{done.stderr}")


def is_installed(package: str) -> bool:
    query = ["dpkg-query", "-W", "-f", "${db:Status-Status}", package]
    return bool(shutil.which(query[0])) and subprocess.run(query, capture_output=True, text=True).stdout == "installed"


def unpack_privately(package: str) -> None:
    """Installing a system emulator may remove a newer qemu-utils, so it goes to the cache with what it lacks."""
    plan = subprocess.check_output(["apt-get", "-s", "install", "--no-install-recommends", package], text=True)
    missing = {line.split()[1] for line in plan.splitlines() if line.startswith("Inst")}
    downloads = CACHE / "downloads"
    downloads.mkdir(exist_ok=True)
    apt("download", *sorted(missing | {package}), cwd=downloads)
    # The emulator itself comes last, so that an interrupted run is tried again.
    for archive in sorted(downloads.glob("*.deb"), key=lambda path: path.name.startswith(f"{package}_")):
        subprocess.check_call(["dpkg", "-x", archive, QEMU_ROOT])
    shutil.rmtree(downloads)


def install(packages: list[str], emulator: str = "") -> None:
    CACHE.mkdir(parents=True, exist_ok=True)
    with (CACHE / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        missing = [package for package in RUST_PACKAGES + packages if not is_installed(package)]
        has_emulator = shutil.which(emulator) or (QEMU_ROOT / "usr/bin" / emulator).exists()
        unpacked = [] if has_emulator or emulator not in QEMU_PACKAGES else [QEMU_PACKAGES[emulator]]
        if missing or unpacked:
            print(f"installing {' '.join(missing + unpacked)}", file=sys.stderr)
            apt("update")
        if missing:
            apt("install", "-y", "--no-remove", "--no-install-recommends", *missing)
        for package in unpacked:
            unpack_privately(package)


def environment(target: str, **tools: object) -> dict[str, str]:
    """For Debian's cargo, with the target's linker or runner, and without the settings of the host's builds."""
    kept = ("CARGO_HOME", "CARGO_REG")
    names = [name for name in os.environ if name.startswith(kept) or not name.startswith(("CARGO_", "RUST"))]
    prefix = f"CARGO_TARGET_{target.upper().replace('-', '_')}_"
    settings = {prefix + name.upper(): str(tool) for name, tool in tools.items()}
    return {name: os.environ[name] for name in names} | settings | RUST_VARIABLES


def emulator(name: str) -> list[str]:
    """The start of the command that runs an emulator."""
    if shutil.which(name):
        return [name]
    libraries = [*QEMU_ROOT.glob("usr/lib/*-linux-gnu"), *QEMU_ROOT.glob("lib/*-linux-gnu")]
    return ["env", "LD_LIBRARY_PATH=" + ":".join(map(str, libraries)), str(QEMU_ROOT / "usr/bin" / name)]
