"""``spikedyn new``: a working experiment, to be changed into the user's own."""

import keyword
import re
from pathlib import Path
from string import Template

from spikedyn.kit import PipelineError
from spikedyn.pipeline import catalog, config
from spikedyn.pipeline.plan import Plan
from spikedyn.utils.files import atomic
from spikedyn.utils.paths import ROOT

_TEMPLATE = Path(__file__).with_name("template")


def main(name: str) -> int:
    folder = Path("experiments", name)
    if not re.fullmatch(r"[a-zA-Z]\w*", name, re.ASCII) or keyword.iskeyword(name):
        raise PipelineError(f"{name}: should be a Python name, such as my_delay")
    if folder.exists():
        raise PipelineError(f"{folder}: already there; choose another name")
    if name in _taken():
        raise PipelineError(f"{name}: is already a target or a setting; choose another name")
    for source in _TEMPLATE.glob("*.in"):
        text = Template(source.read_text(encoding="utf-8")).substitute(name=name)
        with atomic(folder / source.stem) as path:
            path.write_text(text, encoding="utf-8")
    print(f"Wrote {folder}/. Run it with `spikedyn run {name}`, then edit its simulate.py.")
    return 0


def _taken() -> set[str]:
    """Rules, settings, and the names that the template's ``plot`` uses."""
    files = [ROOT / "Snakefile", *ROOT.glob("rules/*.smk")]
    rules = re.findall(r"^rule (\w+):", "".join(f.read_text("utf-8") for f in files), re.M)
    jobs = [job.name for job in Plan(config.load({})).single_jobs]
    imported = re.findall(r"import (.*)", (_TEMPLATE / "plot.py.in").read_text())[0].split(", ")
    settings = [*config.Settings.model_fields, "sweep"]
    return {*rules, *jobs, *settings, *imported, *catalog.experiments()}
