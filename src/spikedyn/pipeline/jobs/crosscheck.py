"""Run the cases on both libraries and nengolib's tests on ours, and fail on any surprise."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from spikedyn.kit import PipelineError
from spikedyn.pipeline.crosscheck import cases, suite
from spikedyn.pipeline.crosscheck.compare import compare
from spikedyn.pipeline.jobs import console
from spikedyn.utils.files import atomic


def _answers(library: str, *python: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "answers.json")
        subprocess.run([*python, cases.__file__, library, str(output)], check=True)
        return json.loads(output.read_text())


def run(spec: dict[str, Any]) -> None:
    table = compare(
        _answers("nengolib", f"{spec['oracle']}/bin/python", "-I"),
        _answers("spikedyn", sys.executable),
    )
    text = table.to_markdown(index=False, floatfmt=".6g")
    print(text, flush=True)
    if not table.agrees.all():
        raise PipelineError(f"nengolib disagrees on: {'; '.join(table.case[~table.agrees])}")
    package = next(Path(spec["oracle"]).glob("lib/*/site-packages/nengolib"))
    failures, problems = suite.judge(suite.outcomes(package), suite.exceptions())
    if problems:
        raise PipelineError(f"crosscheck: {'; '.join(problems)}")
    count = f"{suite.TESTS - len(failures)} of nengolib's {suite.TESTS} tests pass"
    text += f"\n\n{count}. These do not:\n\n{failures.to_markdown(index=False)}"
    with atomic(spec["markdown"]) as markdown, atomic(spec["csv"]) as csv:
        markdown.write_text(text + "\n", encoding="utf-8")
        table.to_csv(csv, index=False)
    console.announce(f"{spec['markdown']}: nengolib agrees on all {len(table)} cases; {count}")
