"""``spikedyn new``: a working experiment, to be changed into the user's own."""

import keyword
import re
from pathlib import Path
from string import Template

from spikedyn.kit import PipelineError
from spikedyn.pipeline import catalog
from spikedyn.utils.files import atomic

_TEMPLATE = Path(__file__).with_name("template")


def main(name: str) -> int:
    folder = Path("experiments", name)
    if not re.fullmatch(r"[a-zA-Z]\w*", name, re.ASCII) or keyword.iskeyword(name):
        raise PipelineError(f"{name}: should be a Python name, such as my_delay")
    if folder.exists():
        raise PipelineError(f"{folder}: already there; choose another name")
    # The template's figure is a function called `name`, and its claim is `name`_error.
    imported = re.findall(r"import (.*)", (_TEMPLATE / "plot.py.in").read_text())[0].split(", ")
    # Some file systems ignore case, so two figures must differ by more than that.
    ours = {name.lower(), f"{name}_error".lower()}
    if taken := [word for word in (*catalog.taken_names(), *imported) if word.lower() in ours]:
        raise PipelineError(
            f"{name}: {min(taken)} is already a target, a claim or a setting; choose another name"
        )
    for source in _TEMPLATE.glob("*.in"):
        text = Template(source.read_text(encoding="utf-8")).substitute(name=name)
        with atomic(folder / source.stem) as path:
            path.write_text(text, encoding="utf-8")
    print(f"Wrote {folder}/. Run it with `spikedyn run {name}`, then edit its simulate.py.")
    return 0
