"""What the Makefile says before it installs."""

import runpy
import subprocess
import sys
from types import SimpleNamespace

import pytest

from spikedyn.utils.paths import ROOT


def fault(system, processor, release, python=(3, 12), rosetta=False, unlocked=False):
    """What the script finds. `release` is that of glibc or of macOS."""

    def confstr(name):
        if release is None:
            raise OSError
        return f"glibc {release}"

    check = runpy.run_path(str(ROOT / "scripts/check_platform.py"))["fault"]
    check.__globals__.update(
        os=SimpleNamespace(confstr=confstr),
        sys=SimpleNamespace(version_info=python, maxsize=sys.maxsize),
        under_rosetta=lambda: rosetta,
        platform=SimpleNamespace(
            system=lambda: system,
            machine=lambda: processor,
            mac_ver=lambda: (release,),
            python_implementation=lambda: "CPython",
        ),
    )
    return check(unlocked)


@pytest.mark.parametrize(
    "machine",
    [
        ("Linux", "x86_64", "2.28", (3, 11)),
        ("Linux", "aarch64", "2.41", (3, 14)),
        ("Darwin", "arm64", "12.0"),
        ("Darwin", "arm64", "26.1"),
        ("Darwin", "x86_64", "10.16", (3, 13), False, True),
    ],
)
def test_a_machine_that_has_the_wheels_passes(machine):
    assert fault(*machine) is None


@pytest.mark.parametrize(
    ("machine", "cause", "remedy"),
    [
        (("Linux", "x86_64", "2.36", (3, 15)), "Python 3.15", "3.11 to 3.14"),
        (("Darwin", "arm64", "15.1", (3, 9)), "Python 3.9", "make PYTHON="),
        (("Linux", "x86_64", "2.17", (3, 6)), "glibc 2.17", "conda env create"),
        (("Linux", "x86_64", None), "musl", "container"),
        (("Darwin", "arm64", "11.7"), "macOS 11.7", "conda env create"),
        (("Darwin", "x86_64", "14.2"), "Intel Macs", "make unlocked"),
        (("Darwin", "x86_64", "14.2", (3, 14), False, True), "Python 3.14", "3.11 to 3.13"),
        (("Darwin", "x86_64", "14.2", (3, 12), True), "Rosetta", "Apple silicon"),
        (("Linux", "armv7l", "2.36"), "armv7l", "64-bit ARM"),
        (("Windows", "AMD64", None), "Windows", "WSL"),
    ],
)
def test_the_cause_comes_first_and_then_what_works(machine, cause, remedy):
    first, rest = fault(*machine).replace(". Run it", "\n").split("\n", 1)
    assert cause in first
    assert remedy in rest


def test_make_checks_before_it_builds_anything(tmp_path):
    (tmp_path / "scripts").mkdir()
    (tmp_path / "scripts/check_platform.py").write_text("raise SystemExit('error: no wheels')")
    for name in ("requirements.lock", "pyproject.toml"):
        (tmp_path / name).touch()
    command = ["make", "-f", ROOT / "Makefile", f"PYTHON={sys.executable}", "figures"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "error: no wheels" in done.stderr) == (2, True)
    assert not (tmp_path / ".venv").exists()
