"""``spikedyn accept``: record a finished `standard` run as the baseline, and describe it."""

from contextlib import chdir
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spikedyn.kit import PipelineError
from spikedyn.pipeline import catalog, config, store
from spikedyn.pipeline.costs import recording
from spikedyn.pipeline.nightly import accepted
from spikedyn.pipeline.plan import Plan, board_choice
from spikedyn.pipeline.report import answers, gallery, presentation
from spikedyn.pipeline.report.claims import overview
from spikedyn.pipeline.store import results
from spikedyn.pipeline.verdicts import equal_terms, findings, record, verdicts
from spikedyn.pipeline.verdicts.scorecard import Evidence
from spikedyn.pipeline.verdicts.tables import all_claims
from spikedyn.utils.files import atomic
from spikedyn.utils.paths import BASELINE, PACKAGE, ROOT

_DOCS, _README = ROOT / "docs", ROOT / "README.md"
OTHER_SEEDS = (1, 2)
"""The root seeds whose verdicts are recorded too, from the variants ``seed1`` and ``seed2``."""


def main(directory: Path) -> int:
    if ROOT.parent == PACKAGE:  # as in a wheel
        raise PipelineError("accept: the baseline belongs to a checkout; run this from one")
    claims, found = (results.load(name, directory=directory) for name in ("claims", "findings"))
    plan = expected_plan(directory, claims)
    _require_current(plan, claims, directory)
    steps = {run.name: store.read(directory / run.outputs[0])[1] for run in plan.runs}
    tables = {
        "claims": claims,
        "findings": found,
        "costs": recording.table(plan, directory),
        "claims_by_seed": _by_seed(directory, claims),
        **_at_full(directory, claims),
    }
    _record_contest(tables, plan, directory)
    controlled = plan.report.arguments["controls"]
    controls = results.load("controls", directory=directory) if controlled else None
    evidence = Evidence.of_run(claims, found, tables, tables.get(record.CONTEST))
    files = accepted.files(plan, directory)
    files |= {BASELINE / f"{name}.csv": table.to_csv(index=False) for name, table in tables.items()}

    # The gallery is the last step that can refuse, and it does so before it writes anything.
    names = [figure.name for figure in plan.figures]
    chapters = gallery.refresh(names, directory / "figures", _DOCS / "figures")
    page = presentation.render(
        "reproduction.md",
        **answers.overview(evidence),
        **overview(claims, controls, evidence),
        chapters=chapters,
        packages={k: v for m in steps.values() for k, v in m["packages"].items()},
    )
    for path, text in files.items():
        _write(path, text)
    _write(_DOCS / "reproduction.md", page)
    if _README.exists():
        _write(_README, answers.in_readme(_README.read_text("utf-8"), evidence))
    print(f"The baseline is now as follows.\n{presentation.summary(claims)}")
    print("Commit data/baseline, docs and README.md.")
    return 0


def expected_plan(
    directory: Path, claims: pd.DataFrame, scale: str = "standard", **settings: Any
) -> Plan:
    """The default plan, as it is in `directory`. Where the run looked for data alters nothing."""
    boards = board_choice.recorded(scale, directory)
    with chdir(directory):
        given = {**claims.attrs.get("folders", {}), "scale": scale, **settings}
        return Plan(config.load(given), boards)


def _record_contest(tables: dict[str, pd.DataFrame], plan: Plan, directory: Path) -> None:
    """Add the scores of ``fair_comparison`` to `tables`.

    If the folder has no current run of it, the earlier record stays.
    """
    path = plan.scorecard.arguments["scores"]
    scores = equal_terms.summary(store.read(directory / path)[0].to_pandas()) if path else None
    if not (kept := record.read(record.CONTEST) if scores is None else scores).empty:
        tables[record.CONTEST] = kept


def _require_current(plan: Plan, claims: pd.DataFrame, directory: Path) -> None:
    stale = [
        run.name
        for run in plan.runs
        if any(claims.attrs["sources"].get(table, run.key) != run.key for table in run.tables)
    ]
    if claims.attrs["cache_key"] != plan.claims.key:
        stale.append(plan.claims.name)
    stale += [figure.name for figure in plan.figures if not figure.is_drawn(directory)]
    if stale:
        raise PipelineError(
            f"accept: {stale[0]} is missing, or ran with other settings or code; run it again"
        )


def _write(path: Path, text: str) -> None:
    with atomic(path) as temporary:
        temporary.write_text(text, encoding="utf-8")


def _current_tables(directory: Path, plan: Plan) -> dict[str, tuple[str, str]]:
    """The plan's tables that lie in the folder, and that this code made with these settings."""
    current = {table: run.key for run in plan.runs for table in run.tables}
    return {
        table: found
        for table, found in results.tables(plan.label, directory).items()
        if store.read(found[0])[1]["cache_key"] == current.get(table)
    }


def _at_full(directory: Path, claims: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The claims and findings that need `full`. One that is not decided here keeps its record."""
    tables = _current_tables(directory, expected_plan(directory, claims, "full"))
    found = {
        "claims_full": verdicts(tables)[all_claims().needs.to_numpy() == "full"],
        "findings_full": findings(tables).loc[
            [entry.options.get("needs") == "full" for entry in catalog.findings()]
        ],
    }
    return {
        name: record.updated(record.updated(rows, record.read(name)), rows)
        for name, rows in found.items()
    }


def _by_seed(directory: Path, claims: pd.DataFrame) -> pd.DataFrame:
    """The decided claims under each root seed.

    An earlier record of another seed is kept as long as the claim's value under seed 0 is the same.
    """
    runs = [claims.assign(seed=0)]
    for seed in OTHER_SEEDS:
        plan = expected_plan(directory, claims, seed=seed, variant=f"seed{seed}")
        runs.append(verdicts(_current_tables(directory, plan)).assign(seed=seed))
    earlier = record.read("claims_by_seed")
    if not earlier.empty:
        first = earlier[earlier.seed == 0].merge(claims, on="id")
        same = first.id[np.isclose(first.measured_x, first.measured_y, rtol=1e-6, atol=0)]
        runs.append(earlier[earlier.id.isin(same)])
    rows = pd.concat(runs)[["id", "seed", "measured", "verdict"]]
    rows = rows[rows.verdict.isin(record.DECIDED)].drop_duplicates(["id", "seed"])
    return rows.sort_values(["id", "seed"])
