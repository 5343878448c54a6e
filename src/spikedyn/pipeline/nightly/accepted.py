"""The baseline's record of what each figure showed, and of what the run was made with."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from spikedyn.kit import PipelineError
from spikedyn.pipeline import store
from spikedyn.pipeline.nightly import series
from spikedyn.pipeline.nightly.causes import Recipe
from spikedyn.pipeline.nightly.plotted import Series
from spikedyn.pipeline.plan import Plan
from spikedyn.utils.files import recall
from spikedyn.utils.paths import BASELINE

PLOTTED, MADE_WITH = BASELINE / "plotted.jsonl", BASELINE / "made_with.json"


def drawn(plan: Plan, directory: Path) -> dict[str, dict[str, Any]]:
    """What each figure in a folder says about itself, if that includes its plotted numbers."""
    found = {job.name: recall(directory / job.outputs[-1], json.load) for job in plan.figures}
    return {name: about for name, about in found.items() if about and "plotted" in about}


def files(plan: Plan, directory: Path) -> dict[Path, str]:
    """The text of both files for a finished run. Each series has a line, to keep diffs short."""
    lines = []
    for name, about in sorted(drawn(plan, directory).items()):
        for empty in series.changes(name, None, about):
            raise PipelineError(f"accept: panel {empty.series['panel']} of {name} is empty")
        lines += [{"figure": name, **one} for one in about["plotted"]] or [{"figure": name}]
    record = {"commit": store.git_commit(), **Recipe(plan, directory).record}
    return {
        PLOTTED: "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines),
        MADE_WITH: json.dumps(record, indent=1) + "\n",
    }


def figures() -> dict[str, list[Series]]:
    """The series of each figure in the baseline. A baseline may have none."""
    found: dict[str, list[Series]] = {}
    with _reading(PLOTTED, absent="") as text:
        for line in map(json.loads, text.splitlines()):
            found.setdefault(line.pop("figure"), []).extend([line] if line else [])
    return found


def made_with() -> dict[str, Any]:
    """The baseline's commit and its `Recipe.record`, or nothing if it has no such record."""
    with _reading(MADE_WITH, absent="{}") as text:
        return json.loads(text)


@contextmanager
def _reading(path: Path, absent: str) -> Iterator[str]:
    try:
        yield path.read_text("utf-8") if path.exists() else absent
    except ValueError:
        raise PipelineError(f"{path}: is damaged; restore it, or run `make accept`") from None
