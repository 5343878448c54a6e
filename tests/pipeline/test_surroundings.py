"""Neither the user's settings for other work nor their own workflow changes what ours does."""

import os
import subprocess
import sys

import pytest

from spikedyn.pipeline import config
from spikedyn.pipeline.plan import runs
from spikedyn.utils.paths import PACKAGE

pytestmark = pytest.mark.xdist_group("workflow")


def test_a_job_sees_no_settings_file_or_variable_of_the_users(tmp_path):
    (tmp_path / ".config/nengo").mkdir(parents=True)
    (tmp_path / ".config/nengo/nengorc").write_text("[precision]\nbits: 32\n")
    (tmp_path / "nengorc").write_text("[precision]\nbits: 16\n")
    (tmp_path / "matplotlibrc").write_text("lines.linestyle: dotted\n")
    leaks = {"MPLBACKEND": "no", "NUMBA_DISABLE_JIT": "1", "JAX_ENABLE_X64": "1"}
    places = {"HOME": str(tmp_path), "NUMBA_CACHE_DIR": "here", "PYTHONPATH": str(PACKAGE.parent)}
    code = """
from spikedyn.pipeline.jobs import environment; environment.isolate(1)
import os, matplotlib, nengo
print(nengo.rc.float_dtype, matplotlib.rcParams["lines.linestyle"], matplotlib.get_backend())
print(*sorted(name for name in os.environ if name.startswith(("JAX_", "NUMBA_"))))
"""
    environment = {"PATH": os.environ["PATH"]} | leaks | places
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    assert said.decode().split() == ["float64", "-", "agg", "NUMBA_CACHE_DIR", "NUMBA_NUM_THREADS"]


def test_a_choice_of_processor_is_part_of_the_key_of_what_it_affects(monkeypatch, tmp_path):
    loaded = config.load({})
    monkeypatch.chdir(tmp_path)

    def key():
        return runs.bind({"delay": loaded.params["delay"]}, loaded.settings, ())[0].key

    found = [key()]
    monkeypatch.setenv("JAX_PLATFORMS", "cpu")
    assert key() == found[0]
    for name in ("OPENBLAS_CORETYPE", "NUMBA_CPU_NAME"):
        monkeypatch.setenv(name, "other")
        found.append(key())
    (tmp_path / ".numba_config.yaml").write_text("opt: 0")
    assert len({*found, key()}) == 4


PAPER = """
config.update(journal="x", toy={{"trials": 1}})

rule all:
    input: "paper.md"

module first:
    snakefile: "{snakefile}"
    config: config
    prefix: "thesis"

module second:
    snakefile: "{snakefile}"
    config: {{"variant": "b", "toy.trials": 1, "toy.offset": 1}}
    prefix: "thesis"

use rule * from first as first_*
use rule * from second as second_*

rule paper:
    input: expand("thesis/figures/standard{{v}}/toy_table.md", v=["", "-b"])
    output: "paper.md"
    shell: "cat {{input}} > {{output}}"
"""


def test_our_snakefile_is_a_module_of_the_users_workflow(finished, tmp_path):
    (tmp_path / "Snakefile").write_text(PAPER.format(snakefile=finished.root / "Snakefile"))
    options = {"program": "snakemake.cli", "cwd": tmp_path}
    status, output = finished.call("--cores", "1", "--config", "own=1", **options)
    assert status == 0, output
    assert "does not use the config keys own, journal" in output
    assert (tmp_path / "paper.md").read_text().count("toy.trials=1") == 2
    assert (tmp_path / "thesis/calls").read_text().split() == ["a0", "b0"]  # shared by the two
    assert "Nothing to be done" in finished.call("--cores", "1", **options)[1]


def test_a_checkout_runs_its_own_code_beside_an_installed_copy(project):
    installed = f"import sys; sys.path.insert(0, {str(PACKAGE.parent)!r})"
    status, output = project.call("toy_table", "-n", program="snakemake.cli", first=installed)
    assert (status, "Nothing to be done" in output) == (0, True), output


NEWER_SNAKEMAKE = """
import sys, types, snakemake.cli
from spikedyn.pipeline import snakemake_internals as internals

# Snakemake itself goes on working, but none of its private parts is where we look for it.
internals.import_module = lambda name: types.SimpleNamespace()
internals.sys = types.SimpleNamespace(argv=["snakemake"], modules={})
for name in "is_dry_run is_cluster_job is_embedded path_prefix config_sources".split() + [
    "limit_resource", "targets", "can_make"
]:
    def blind(workflow, *others, function=getattr(internals, name)):
        return function(object(), *others)
    setattr(internals, name, blind)
"""


def test_a_snakemake_whose_private_parts_have_changed_still_runs(project):
    words = "run", "toy_table", "--config", "toy={trials: 1}"
    status, output = project.call(*words, first=NEWER_SNAKEMAKE)
    assert status == 0, output
    assert "rule toy_table:" in output  # Snakemake's own log, in place of our bar
    assert len(project.read("results/standard/toy/trials.parquet")) == 2
