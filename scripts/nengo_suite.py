"""Run the tests of the installed Nengo or nengo-spa that take a simulator, on `spikedyn.Simulator`.

Run with ``make conformance``. The first argument may be ``nengo`` (the default) or ``nengo_spa``.
The others go to pytest: ``-o nengo_simulator=nengo.Simulator`` shows whether a failure is ours.
"""

import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import nengo
import pytest
import pytest_nengo

# Tests that must fail, by the end of their names, with the reason. One that passes is an error.
EXCEPTIONS = {
    "nengo": {
        "test_synapses.py::test_triangle": (
            "Nengo's own Triangle.filt raises on 1-D input with NumPy 2.4, under any simulator"
        ),
    },
    "nengo_spa": dict.fromkeys(
        [
            "test_associative_memory.py::test_am_default_output",
            "test_associative_memory.py::test_am_spa_keys_as_expressions",
        ],
        "nengo-spa's own `similarity` raises on a list with NumPy 2, under any simulator",
    ),
}


class Selection:
    """Keeps the tests that take a simulator, and marks the exceptions among them."""

    def __init__(self, exceptions):
        self.exceptions = exceptions

    def pytest_collection_modifyitems(self, config, items):
        config.hook.pytest_deselected(items=[x for x in items if "Simulator" not in x.fixturenames])
        items[:] = [item for item in items if "Simulator" in item.fixturenames]
        for item in items:
            for name, reason in self.exceptions.items():
                if item.nodeid.partition("[")[0].endswith(name):
                    item.add_marker(pytest.mark.xfail(reason=reason, strict=True))


def main(words):
    suite = words.pop(0) if words and words[0] in EXCEPTIONS else "nengo"
    # This hook only prints a heading, and pytest 9 refuses its arguments.
    vars(pytest_nengo).pop("pytest_report_collectionfinish", None)
    package = Path(import_module(suite).__file__).parent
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
        plugins = [pytest_nengo, Selection(EXCEPTIONS[suite])]
        return pytest.main([*options, str(package), *words], plugins)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
