"""Imports point one way, and each kind of code stays in its place."""

import re
import runpy

import pytest

from spikedyn.pipeline import catalog, imports
from spikedyn.utils.paths import PACKAGE, ROOT


def within(modules, *packages):
    return {m for m in modules if f"{m}.".startswith(tuple(f"{p}." for p in packages))}


def test_a_lazy_name_counts_only_where_it_is_imported():
    assert "spikedyn.engine" not in imports.closure("spikedyn.signal")
    assert {"spikedyn.signal.forms", "numba"} <= imports.closure("spikedyn.synapses")


def test_the_library_imports_neither_pipeline_nor_experiments():
    names = {
        ".".join(p.relative_to(PACKAGE.parent).with_suffix("").parts) for p in PACKAGE.rglob("*.py")
    }
    above = "spikedyn.pipeline", "spikedyn.experiments", "spikedyn.kit"
    library = {name.removesuffix(".__init__") for name in names - within(names, *above)}
    assert not within(imports.closure(*library), *above)


def test_the_kit_imports_neither_pipeline_nor_experiments():
    kit = [f"spikedyn.kit.{path.stem}" for path in PACKAGE.glob("kit/[a-z]*.py")]
    assert not within(imports.closure(*kit), "spikedyn.pipeline", "spikedyn.experiments")


@pytest.mark.parametrize("experiment", catalog.experiments())
def test_an_experiment_keeps_its_parts_apart(experiment):
    params, simulate, plot, claims = (
        imports.closure(catalog.module_name(experiment, part))
        for part in ("params", "simulate", "plot", "claims")
    )
    others = [
        catalog.module_name(name, "")[:-1] for name in catalog.experiments() if name != experiment
    ]
    assert not within(params | simulate | plot | claims, "spikedyn.pipeline", *others)
    assert not within(params, "scipy", "nengo", "jax", "hyperopt")
    assert not within(simulate, "matplotlib")
    assert not within(
        plot | claims, catalog.module_name(experiment, "simulate"), "spikedyn.engine.running"
    )


def test_each_rule_shows_the_tables_and_figures_of_its_experiment():
    described = runpy.run_path(str(ROOT / "scripts/describe_rules.py"))["described"]()
    assert "step sweep -> errors" in described[ROOT / "rules/chapter_6.smk"]
    stale = [path.name for path, text in described.items() if path.read_text("utf-8") != text]
    assert not stale, "run: python scripts/describe_rules.py"


def test_only_one_module_imports_more_of_snakemake_than_it_documents():
    documented = {
        "from snakemake.cli import main as snakemake",
        "from snakemake.exceptions import WorkflowError",
        "from snakemake.io import ancient",
        "from snakemake.utils import available_cpu_count",
    }
    uses = r'^ *(?:from|import) snakemake\b.*|import_module\("snakemake.*'
    others = [path for path in PACKAGE.rglob("*.py") if path.stem != "snakemake_internals"]
    found = {line for path in others for line in re.findall(uses, path.read_text("utf-8"), re.M)}
    assert found == documented


def _in_experiments(pattern):
    """The files of the built-in experiments whose text matches."""
    paths = PACKAGE.glob("experiments/**/*.py")
    found = [path for path in paths if re.search(pattern, path.read_text("utf-8"), re.M)]
    return sorted(str(path.relative_to(PACKAGE)) for path in found)


def test_no_built_in_simulation_branches_on_a_control():
    assert _in_experiments(r"\btrial\.seed\b")
    assert not _in_experiments(r"\btrial\.control\b")


def test_experiments_hold_no_kernel():
    assert not _in_experiments(r"^ *(from|import) (numba|llvmlite|spikedyn\.compiled)\b")
    assert not [
        *PACKAGE.glob("experiments/**/kernels.py"),
        *PACKAGE.glob("experiments/**/kernels/*.py"),
    ]
