"""Say why requirements.lock cannot be installed on this machine, if so, and what can be.

The Makefile runs this with whichever Python the user has, so it keeps to the syntax of Python 3.6.
With --unlocked, it checks for `make unlocked` instead.
"""

import os
import platform
import re
import subprocess
import sys

# The limits of the lock's wheels. docs/how-to/installation.md names the packages that set them.
PYTHONS = (3, 11), (3, 14)
GLIBC, MACOS = (2, 28), (12,)

CONDA = (
    "conda-forge builds them for more machines. With conda, mamba or micromamba, run\n"
    "    conda env create --file environment.yml && conda activate spikedyn && spikedyn run"
)


def numbers(version):
    return tuple(map(int, re.findall(r"\d+", version)[:2]))


def dotted(version):
    return ".".join(map(str, version))


def under_rosetta():
    """Whether this is an Intel program on Apple silicon."""
    command = ["/usr/sbin/sysctl", "-in", "sysctl.proc_translated"]
    return subprocess.check_output(command).strip() == b"1"


def linux_fault():
    try:
        version = os.confstr("CS_GNU_LIBC_VERSION").split()[1]
    except (AttributeError, OSError, ValueError):
        return (
            "this Linux has no glibc (Alpine has musl), and Numba and JAX have no wheels without "
            "it.\nconda-forge needs glibc too. Use a container that has it, such as python:3.13."
        )
    if numbers(version) < GLIBC:
        return (
            f"this Linux has glibc {version}, and the wheels of pyarrow and other packages need "
            f"{dotted(GLIBC)}.\n{CONDA}"
        )
    return None


def mac_fault(unlocked):
    version = platform.mac_ver()[0]
    # A Python that was built for an old macOS takes every one since 11 for 10.16.
    if numbers(version) < MACOS and numbers(version) != (10, 16):
        return (
            f"this is macOS {version}, and the wheels of pyarrow and other packages need macOS "
            f"{dotted(MACOS)}.\n{CONDA}"
        )
    if platform.machine() == "arm64" or unlocked:
        return None
    if under_rosetta():
        return (
            "this Python is built for Intel and runs under Rosetta, and the locked Numba and JAX "
            "have no wheels for that.\nInstall a Python for Apple silicon, and name it: "
            "make PYTHON=/opt/homebrew/bin/python3"
        )
    return (
        "the locked Numba and JAX have no wheels for Intel Macs.\nRun `make unlocked` once, which "
        "installs an older Numba and no JAX. Every experiment runs without JAX."
    )


def machine_fault(unlocked):
    system, processor = platform.system(), platform.machine()
    if re.match("Windows|MINGW|MSYS|CYGWIN", system):
        return (
            "the pipeline does not run on Windows. Run it in WSL, which `wsl --install` sets up.\n"
            "The library needs no WSL: pip install ."
        )
    if system not in ("Linux", "Darwin") or processor not in ("x86_64", "aarch64", "arm64"):
        advice = CONDA if processor == "ppc64le" else "Use Linux or macOS, on x86-64 or 64-bit ARM."
        return f"Numba and JAX have no wheels for {system} on {processor}.\n{advice}"
    return linux_fault() if system == "Linux" else mac_fault(unlocked)


def python_fault():
    version, (oldest, newest) = sys.version_info[:2], PYTHONS
    if platform.machine() == "x86_64" and platform.system() == "Darwin":
        newest = 3, 13  # of the last Numba that has wheels for Intel Macs
    if platform.python_implementation() != "CPython" or sys.maxsize < 2**32:
        cause = "Numba and JAX have wheels only for 64-bit CPython"
    elif version < oldest:
        cause = f"this is Python {dotted(version)}, which is too old for spikedyn"
    elif version > newest:
        cause = f"this is Python {dotted(version)}, for which some of the packages have no wheels"
    else:
        return None
    return (
        f"{cause}.\nName a Python from {dotted(oldest)} to {dotted(newest)}, as in `make "
        "PYTHON=python3.13`. Or let conda bring its own:\n" + CONDA.splitlines()[1]
    )


def fault(unlocked=False):
    """The machine comes first, since another Python would not mend a fault of the machine."""
    return machine_fault(unlocked) or python_fault()


if __name__ == "__main__":
    found = fault("--unlocked" in sys.argv)
    sys.exit(found and f"error: {found}")
