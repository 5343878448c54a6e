from spikedyn.pipeline.crosscheck import suite
from spikedyn.utils.paths import PACKAGE

PASSING = {f"file::test_{i}": "" for i in range(suite.TESTS - 2)}


def test_only_the_listed_tests_may_fail_and_they_must():
    reasons = {"file::test_old": "Nengo 2"}
    results = {**PASSING, "file::test_old[1]": "KeyError", "file::test_new": ""}
    failures, problems = suite.judge(results, reasons)
    assert (failures.values.tolist(), problems) == ([["file::test_old[1]", "Nengo 2"]], [])
    _, (stale, new) = suite.judge(
        results | {"file::test_old[1]": "", "file::test_new": "Oh"}, reasons
    )
    assert "test_old[1] passes" in stale
    assert "test_new fails (Oh)" in new
    assert "ran 266 of" in suite.judge(PASSING, reasons)[1][0]


def test_a_packages_tests_run_through_the_alias_without_importing_it(tmp_path):
    tests = tmp_path / "nengolib" / "signal" / "tests"
    tests.mkdir(parents=True)
    for folder in (tests, *tests.parents[:2]):
        (folder / "__init__.py").write_text("raise ImportError")
    (tests / "test_it.py").write_text(
        "import pytest, nengolib\n"
        "def test_good(rng): assert nengolib.Lowpass(rng.rand()).is_stable\n"
        "def test_bad(): raise KeyError('why')\n"
        "def test_skipped(): pytest.skip('no pass')\n"
    )
    assert suite.outcomes(tmp_path / "nengolib") == {
        "signal_test_it::test_good": "",
        "signal_test_it::test_bad": "KeyError: 'why'",
        "signal_test_it::test_skipped": "no pass",
    }


def test_the_manual_states_the_count():
    failing = len(suite.exceptions()) + 4  # test_init_lif has five sets of parameters
    manual = (PACKAGE.parents[1] / "docs" / "reference" / "library.md").read_text(encoding="utf-8")
    assert f"{suite.TESTS - failing} of its {suite.TESTS} tests" in manual
