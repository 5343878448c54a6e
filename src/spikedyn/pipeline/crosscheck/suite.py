"""Running the installed nengolib's own tests on this library, and judging the outcome."""

import os
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Mapping
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd

EXCEPTIONS = Path(__file__).with_name("exceptions.toml")
PLUGIN = "spikedyn.pipeline.crosscheck.fixtures"
TESTS = 268
"""In nengolib 0.5.2. Its test of notebooks is not among them: the wheel has no notebooks."""


def outcomes(package: Path) -> dict[str, str]:
    """Each test of the nengolib in `package`, and why it failed; an empty string if it passed."""
    with tempfile.TemporaryDirectory() as folder:
        # Reached through links, the tests are outside their package, which pytest would import.
        for test in package.glob("**/tests/test_*.py"):
            if test.stem != "test_notebooks":
                name = "_".join([*test.relative_to(package).parts[:-2], test.name])
                Path(folder, name).symlink_to(test.resolve())
        Path(folder, "pytest.ini").write_text("[pytest]\npython_files = *.py\n")
        options = ["-p", PLUGIN, "-q", "--tb=short", "--disable-warnings", "--junitxml=report.xml"]
        paths = os.pathsep.join(os.path.abspath(path) for path in sys.path[1:])
        subprocess.run(
            [sys.executable, "-m", "pytest", *options, "--continue-on-collection-errors"],
            cwd=folder,
            env=os.environ
            | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONPATH": paths, "PYTEST_ADDOPTS": ""},
            check=False,
        )
        report = Path(folder, "report.xml")
        cases = ElementTree.parse(report).iter("testcase") if report.exists() else ()
    return {
        f"{case.get('classname')}::{case.get('name')}": "".join(
            (fault.get("message") or fault.tag).partition("\n")[0] or fault.tag for fault in case
        )
        for case in cases
    }


def exceptions() -> dict[str, str]:
    """The reason for each test that may fail, by its name without parameters or with them."""
    listed = tomllib.loads(EXCEPTIONS.read_text(encoding="utf-8"))
    return {test: f"{kind}: {why}" for kind, tests in listed.items() for test, why in tests.items()}


def judge(results: Mapping[str, str], reasons: Mapping[str, str]) -> tuple[pd.DataFrame, list[str]]:
    """The tests that fail, each with its reason, and whatever departs from the list."""
    rows, problems = [], []
    for test, fault in results.items():
        reason = reasons.get(test) or reasons.get(test.partition("[")[0])
        if fault:
            rows.append({"test": test, "reason": reason})
        if fault and not reason:
            problems.append(f"{test} fails ({fault})")
        elif reason and not fault:
            problems.append(f"{test} passes; take it off {EXCEPTIONS.name}")
    if len(results) != TESTS:
        problems.append(f"pytest ran {len(results)} of nengolib's {TESTS} tests")
    return pd.DataFrame(rows, columns=["test", "reason"]), problems
