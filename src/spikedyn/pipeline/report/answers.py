"""The scorecard and the corrections, as the terminal, the README and the pages show them."""

import re
import textwrap
from typing import Any

import pandas as pd

from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.verdicts.scorecard import RULE, Evidence, scorecard
from spikedyn.pipeline.verdicts.statements import SOURCES, corrections, statements
from spikedyn.pipeline.verdicts.tables import all_claims

_BLOCK = re.compile(r"(<!-- scorecard: .*? -->\n).*?(<!-- end of the scorecard -->)", re.S)
_VERBS = {
    "holds": ("holds", "hold"),
    "holds_in_part": ("holds in part", "hold in part"),
    "does_not_hold": ("does not hold", "do not hold"),
    "untested": ("is untested", "are untested"),
}
_STATUS = {
    "confirmed": "Our runs bear this correction out.",
    "refuted": "Our runs do not bear this correction out.",
    "open": "This run cannot test this correction.",
}


def headline(rows: pd.DataFrame) -> str:
    """How many of the thesis's statements have each answer. The other sources are left out."""
    answers = rows.answer[rows.source == "thesis"]
    return f"Of the thesis's {len(answers)} statements, {_counted(answers)}."


def _counted(answers: pd.Series) -> str:
    counts = answers.value_counts()
    *first, last = (f"{counts[a]} {_VERBS[a][int(counts[a] > 1)]}" for a in _VERBS if a in counts)
    return f"{', '.join(first)} and {last}" if first else last


def as_text(rows: pd.DataFrame, scale: str) -> str:
    """What a whole run prints last."""
    lines = [f"Does the thesis hold? {headline(rows)}"]
    if scale == "smoke":
        lines.append("The smoke scale is too small to test anything; run the standard one.")
    for source, title in SOURCES.items():
        lines += ["", title]
        for row in rows[rows.source == source].itertuples():
            lines += _wrapped(row.statement, f"  {row.answer.replace('_', ' '):<15}")
            if row.answer != "holds" and scale != "smoke":
                lines += _wrapped(row.brief, " " * 19)
            if scale != "smoke":
                lines += _wrapped(row.equal_terms_brief, " " * 19)
    return "\n".join(lines) + "\n"


def _wrapped(text: str, start: str) -> list[str]:
    return textwrap.wrap(text, 100, initial_indent=start, subsequent_indent=" " * len(start))


def in_readme(readme: str, evidence: Evidence) -> str:
    """The README with its short scorecard rewritten. One without the markers is left as it is."""
    short = presentation.render("scorecard.md", **overview(evidence))
    return _BLOCK.sub(lambda block: f"{block[1]}{short}\n{block[2]}", readme)


def overview(evidence: Evidence) -> dict[str, Any]:
    """What the templates say of the statements and of the corrections to them."""
    rows, figures = scorecard(evidence), all_claims().figure
    tests = {statement.id: statement.tests for statement in statements()}
    shown = [
        row | {"tests": tests[row["id"]], "figures": [*dict.fromkeys(figures[row["claims"]])]}
        for row in rows.to_dict("records")
    ]
    source = dict(zip(rows.id, rows.source, strict=True))
    found = {row["number"]: row for row in evidence.findings.to_dict("records")}
    ranked = [found.pop(c.number) | vars(c) for c in corrections() if c.number in found]
    own = [row | {"of": "", "consequence": ""} for row in found.values()]  # a user's findings
    return {
        "headline": headline(rows),
        "counted": {name: _counted(rows.answer[rows.source == name]) for name in SOURCES},
        "rule": RULE,
        "sources": SOURCES,
        "scorecard": shown,
        "corrections": [
            row | {"source": source.get(row["of"], ""), "standing": _STATUS[row["status"]]}
            for row in (*ranked, *own)
        ],
    }
