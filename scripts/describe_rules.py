"""Write each experiment's tables and figures into its rule: ``python scripts/describe_rules.py``.

The lists come from the experiment's folder, so nobody types them. An experiment that has no rule
gets one, described by the docstring of its ``__init__.py``.
"""

import ast
import re
from pathlib import Path
from textwrap import fill

from spikedyn.pipeline import catalog, config
from spikedyn.pipeline.plan import Plan, backends
from spikedyn.pipeline.report.presentation import reading_order
from spikedyn.utils.paths import ROOT

NEW_RULE = '''

rule {name}:
    """{summary}"""
    input:
        plan.experiment("{name}"),
'''


def listing(name: str, plan: Plan) -> str:
    """The lines that name an experiment's tables, step by step, and its figures."""
    lines = [f"    Tables, in results/SCALE/{name}/:"]
    for run in (run for run in plan.every_run if run.experiment == name):
        tables = ", ".join(Path(path).stem for path in run.outputs)
        board = " (only with the board)" if run.backend in backends.BOARDS else ""
        lines.append(_wrapped(f"step {run.step.name}{board} -> {tables}"))
    if drawn := [entry.id for entry in catalog.figures() if entry.experiment == name]:
        lines.append("    Figures, in figures/SCALE/:")
        lines.append(_wrapped(", ".join(sorted(drawn, key=reading_order))))
    return "\n".join(lines)


def _wrapped(text: str) -> str:
    return fill(text, 100, initial_indent=" " * 8, subsequent_indent=" " * 12)


def described() -> dict[Path, str]:
    """The text that each chapter's file should have."""
    plan, texts = Plan(config.load({}), backends.BOARDS), {}
    for name in filter(catalog.is_built_in, plan.experiments):
        folder = catalog.folder(name)
        path = ROOT / "rules" / f"{folder.parent.name}.smk"
        text = texts.get(path) or path.read_text("utf-8")
        if f"rule {name}:" not in text:
            summary = ast.get_docstring(ast.parse((folder / "__init__.py").read_bytes())) or name
            text += NEW_RULE.format(name=name, summary=summary.splitlines()[0])
        found = re.search(rf'^rule {name}:\n    """[^\n]*?((\n.*?)?)"""', text, re.M | re.S)
        if not found:
            raise SystemExit(f"{path}: begin the rule {name} with a one-line docstring")
        texts[path] = (
            f"{text[: found.start(1)]}\n\n{listing(name, plan)}\n    {text[found.end(1) :]}"
        )
    return texts


if __name__ == "__main__":
    for path, text in described().items():
        path.write_text(text, encoding="utf-8")
