"""``spikedyn accept``: record a finished `standard` run as the baseline, and describe it."""

from contextlib import chdir
from pathlib import Path
from typing import Any

import pandas as pd

from spikedyn.kit import PipelineError
from spikedyn.pipeline import catalog, config, store
from spikedyn.pipeline.costs import recording
from spikedyn.pipeline.nightly import accepted
from spikedyn.pipeline.plan import Plan, SingleJob, board_choice
from spikedyn.pipeline.report import answers, gallery, presentation
from spikedyn.pipeline.report.claims import overview
from spikedyn.pipeline.store import results
from spikedyn.pipeline.verdicts import baseline, equal_terms, findings, record, verdicts
from spikedyn.pipeline.verdicts.controls import counting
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
    full = expected_plan(directory, claims, "full")
    tables = {
        "claims": claims,
        "findings": found,
        "costs": recording.table(plan, full, directory),
        "claims_by_seed": _by_seed(directory, plan, claims),
        **_at_full(directory, full),
        **_contest(directory, full, plan),
    }
    controls = _stored(directory, plan.controls)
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


def _contest(directory: Path, *plans: Plan) -> dict[str, pd.DataFrame]:
    """The scores of ``fair_comparison`` at the first of the plans' scales that has any.

    At each scale, a current run comes before the earlier record.
    """
    earlier = record.read(record.CONTEST)
    for plan in plans:
        if path := plan.scorecard.arguments["scores"]:
            scores = equal_terms.summary(store.read(directory / path)[0].to_pandas())
            return {record.CONTEST: scores.assign(scale=plan.scale)}
        if plan.scale in set(earlier.get("scale", ())):
            return {record.CONTEST: earlier}
    return {}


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


def _stored(directory: Path, job: SingleJob) -> pd.DataFrame | None:
    """The job's first table, if it lies in the folder and this code made it with these settings."""
    if not (path := directory / job.outputs[0]).exists():
        return None
    table, about = store.read(path)
    return table.to_pandas() if about["cache_key"] == job.key else None


def _at_full(directory: Path, full: Plan) -> dict[str, pd.DataFrame]:
    """The claims and findings that need `full`. One that is not decided here keeps its record."""
    current = {table: run.key for run in full.runs for table in run.tables}
    tables = {
        table: found
        for table, found in results.tables(full.label, directory).items()
        if store.read(found[0])[1]["cache_key"] == current.get(table)
    }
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


def _by_seed(directory: Path, plan: Plan, claims: pd.DataFrame) -> pd.DataFrame:
    """The decided claims under each root seed, and whether their controls count.

    Only a whole run is read, since a claim may have another value if some of its steps are missing.
    An earlier record of a seed is kept for the claims that pass the nightly check under seed 0.
    """
    others = [expected_plan(directory, claims, seed=s, variant=f"seed{s}") for s in OTHER_SEEDS]
    runs = []
    for seeded in (plan, *others):
        if (rows := _stored(directory, seeded.claims)) is None:
            continue
        if (controls := _stored(directory, seeded.controls)) is not None:
            needed = controls[controls.arithmetic == ""].set_index("id")
            rows["control_counts"] = rows.id.map(counting(needed))
        runs.append(rows.assign(seed=seeded.config.settings.seed))
    earlier, before = record.read("claims_by_seed"), record.read("claims")
    if not (earlier.empty or before.empty):
        moved = baseline.changes(before, claims).id
        runs.append(earlier[~earlier.id.isin(moved) & ~earlier.seed.isin(pd.concat(runs).seed)])
    rows = pd.concat(runs).reindex(columns=["id", "seed", "measured", "verdict", "control_counts"])
    return rows[rows.verdict.isin(record.DECIDED)].sort_values(["id", "seed"])
