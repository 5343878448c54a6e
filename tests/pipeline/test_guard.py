"""A job runs the code and reads the data that its key was made of, or stores nothing."""

import os
import subprocess
import sys
import textwrap

import pytest

from spikedyn.utils.paths import PACKAGE

pytestmark = pytest.mark.xdist_group("workflow")
TRIALS = "results/standard/toy/trials.parquet"
JOB = """
import os, py_compile, shutil, sys, time
from pathlib import Path
from spikedyn.pipeline import fingerprints
from spikedyn.pipeline.jobs.guard import Guard

def save(name, text):
    '''Write as the user's editor does, from outside the job.'''
    time.sleep(0.02)
    os.system(f"echo '{{text}}' > {{name}}")

fingerprints.source("model", "model.py")
fingerprints.file_digest("data.txt")
fingerprints.version("lib")
record = dict(fingerprints.recorded)
fingerprints.recorded.clear()
fingerprints.import_from_source.__wrapped__()
fingerprints._sources.clear()
{before}
Guard(record, all_modules=True).start()
{during}
import model
Path("stored").write_text(str(model.GAIN))
"""
EDIT, UNDO = 'save("model.py", "GAIN = 2")', 'save("model.py", "GAIN = 1")'
METADATA = "lib-1.dist-info/METADATA"


def job(folder, before="", during=""):
    """What a guarded job stored, or else the last line that it printed."""
    (folder / METADATA).parent.mkdir()
    files = {"model.py": "GAIN = 1\n", "data.txt": "1\n", METADATA: "Name: lib\nVersion: 1\n"}
    for name, text in files.items():
        (folder / name).write_text(text)
    code = JOB.format(before=textwrap.dedent(before), during=textwrap.dedent(during))
    environment = os.environ | {"PYTHONPATH": str(PACKAGE.parent)}
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert (folder / "stored").exists() == (done.returncode == 0)
    return done.stderr.splitlines()[-1] if done.returncode else (folder / "stored").read_text()


@pytest.mark.parametrize(
    ("before", "during", "culprit"),
    [
        (EDIT, "", "model.py changed"),
        ("", EDIT, "model.py changed"),
        ("", 'os.remove("data.txt")', "data.txt changed"),
        ("", 'save("data.txt", 2); save("data.txt", 1)', "data.txt changed"),
        (f"{EDIT}; import model; {UNDO}", "", "model.py changed"),  # as a fork server would
        ("", f"{EDIT}\ntry: import model\nexcept Exception: pass\n{UNDO}", "model.py changed"),
        (f'save("{METADATA}", "Version: 2")', "", "package lib was reinstalled"),
        ("", 'shutil.rmtree("lib-1.dist-info")', "package lib was reinstalled"),
    ],
)
def test_a_change_stops_the_job_before_it_writes(tmp_path, before, during, culprit):
    assert f"{culprit} after the run began" in job(tmp_path, before, during)


@pytest.mark.parametrize(
    ("before", "during"),
    [
        (f'{EDIT}; {UNDO}; save("data.txt", 1)', ""),
        ("", f"import model; {EDIT}; {UNDO}"),
    ],
)
def test_a_change_that_the_job_cannot_have_seen_is_harmless(tmp_path, before, during):
    assert job(tmp_path, before, during) == "1"


def test_stale_bytecode_is_not_run(tmp_path):
    stale = "py_compile.PycInvalidationMode.UNCHECKED_HASH"
    before = f'{EDIT}; py_compile.compile("model.py", invalidation_mode={stale}); {UNDO}'
    assert job(tmp_path, before) == "1"


def test_an_edit_in_mid_run_reaches_no_result_or_figure(project):
    inner, plot = (
        "src/spikedyn/toy_inner.py",
        "src/spikedyn/experiments/chapter_6/pade_error/plot.py",
    )
    edit = f"""
if Path("edit").exists():
    import os
    os.system("rm edit; echo 'SCALE = 7' >> {inner}; echo '# edited' >> {plot}")
"""
    project.append("src/spikedyn/experiments/toy/simulate.py", edit)
    project.append(plot, "# restyled\n")
    expected, original = project.read(TRIALS), (project.root / inner).read_text()
    (project.root / "edit").touch()
    first = "--prioritize", "gather_toy_draw"
    status, output = project.call("run", TRIALS, "fig_6_8", "--cores", "1", *first)
    assert status == 1
    assert output.count("toy_inner.py changed after the run began") == 2
    assert "plot.py changed after the run began" in output
    assert not list(project.root.glob("results/.cache/toy/*/*/finished/*"))
    (project.root / inner).write_text(original)
    project.run(TRIALS)
    assert project.read(TRIALS).equals(expected)
