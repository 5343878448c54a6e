"""Run Nengo's own tests, from the installed package, on `spikedyn.Simulator`.

Run with ``make conformance``. Arguments go to pytest.
"""

import os
import sys
import tempfile
from pathlib import Path

import nengo
import pytest
import pytest_nengo

# Tests that must fail, by the end of their names, with the reason. One that passes is an error.
EXCEPTIONS = {
    "test_synapses.py::test_triangle": (
        "Nengo's own Triangle.filt raises on 1-D input with NumPy 2.4, under any simulator"
    ),
}


class Exceptions:
    def pytest_collection_modifyitems(self, items):
        for item in items:
            for name, reason in EXCEPTIONS.items():
                if item.nodeid.partition("[")[0].endswith(name):
                    item.add_marker(pytest.mark.xfail(reason=reason, strict=True))


def main():
    # This hook only prints a heading, and pytest 9 refuses its arguments.
    vars(pytest_nengo).pop("pytest_report_collectionfinish", None)
    package = Path(nengo.__file__).parent
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)  # away from this project's settings for pytest
        nengo.rc["decoder_cache"]["enabled"] = "False"
        nengo.rc["progress"]["progress_bar"] = "False"
        nengo.rc["exceptions"]["simplified"] = "False"
        options = [
            *("-c", os.devnull, "--rootdir", str(package.parent), "-rxfE"),
            *("--disable-plugin-autoload", "-p", "no:cacheprovider"),
            *("-p", "allclose", "-p", "plt", "-p", "rng"),
            *("-o", "nengo_simulator=spikedyn.Simulator", "--noexamples", "--disable-warnings"),
        ]
        return pytest.main([*options, str(package), *sys.argv[1:]], [pytest_nengo, Exceptions()])


if __name__ == "__main__":
    sys.exit(main())
