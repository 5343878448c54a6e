"""``spikedyn accept``: record a finished `standard` run as the baseline, and describe it."""

from contextlib import chdir
from pathlib import Path

import pandas as pd

from spikedyn.kit import PipelineError
from spikedyn.pipeline import catalog, config, store
from spikedyn.pipeline.jobs import process
from spikedyn.pipeline.plan import Plan, board_choice
from spikedyn.pipeline.plan.runs import Run
from spikedyn.pipeline.report import gallery, presentation
from spikedyn.pipeline.report.claims import overview
from spikedyn.pipeline.store import results
from spikedyn.pipeline.verdicts import baseline, findings, record, verdicts
from spikedyn.pipeline.verdicts.tables import all_claims
from spikedyn.utils.files import atomic
from spikedyn.utils.paths import BASELINE, ROOT

_DOCS = ROOT / "docs"


def main(directory: Path) -> int:
    if not _DOCS.is_dir():
        raise PipelineError("accept: the baseline belongs to a checkout; run this from one")
    claims, found = (results.load(name, directory=directory) for name in ("claims", "findings"))
    plan = expected_plan(directory, claims)
    _require_current(plan, claims, directory)
    steps = {run.name: store.read(directory / run.outputs[0])[1] for run in plan.runs}
    seconds = [_cpu_seconds(run, directory) or steps[run.name]["wall_seconds"] for run in plan.runs]
    costs = pd.DataFrame({"step": list(steps), "seconds": seconds})
    full, found_at_full = _at_full(directory, expected_plan(directory, claims, "full"))
    names = [figure.name for figure in plan.figures]
    controlled = plan.report.arguments["controls"]
    page = presentation.render(
        "reproduction.md",
        **overview(claims, results.load("controls", directory=directory) if controlled else None),
        counts_with_full=presentation.counts(record.updated(claims, full)),
        findings=record.updated(found, found_at_full).to_dict("records"),
        full=presentation.claim_rows(full.fillna({"note": "", "evidence": ""})),
        chapters=gallery.refresh(names, directory / "figures", _DOCS / "figures"),
        packages={k: v for m in steps.values() for k, v in m["packages"].items()},
    )
    _write(BASELINE / "claims.csv", claims[baseline.COLUMNS].to_csv(index=False))
    _write(BASELINE / "costs.csv", costs.round(1).to_csv(index=False))
    _write(BASELINE / "claims_full.csv", full.to_csv(index=False))
    _write(BASELINE / "findings_full.csv", found_at_full.to_csv(index=False))
    _write(_DOCS / "reproduction.md", page)
    print(f"The baseline is now: {presentation.summary(claims)}. Commit data/baseline and docs.")
    return 0


def expected_plan(directory: Path, claims: pd.DataFrame, scale: str = "standard") -> Plan:
    """The default plan, as it is in `directory`. Where the run looked for data alters nothing."""
    boards = board_choice.recorded(scale, directory)
    with chdir(directory):
        return Plan(config.load({**claims.attrs.get("folders", {}), "scale": scale}), boards)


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


def _cpu_seconds(run: Run, directory: Path) -> float:
    """As its jobs logged it. Unlike wall time, it is fair on a busy machine."""
    logs = [directory / run.log(f"{shard}.log") for shard in range(run.shards)]
    return sum(process.logged_seconds(log.read_text("utf-8")) for log in logs if log.exists())


def _write(path: Path, text: str) -> None:
    with atomic(path) as temporary:
        temporary.write_text(text, encoding="utf-8")


def _at_full(directory: Path, plan: Plan) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The claims and the findings that need `full`, from the tables that this code made."""
    current = {table: run.key for run in plan.runs for table in run.tables}
    tables = {
        table: found
        for table, found in results.tables("full", directory).items()
        if store.read(found[0])[1]["cache_key"] == current.get(table)
    }
    claims = verdicts(tables)[all_claims().needs.to_numpy() == "full"]
    found = findings(tables)[[e.options.get("needs") == "full" for e in catalog.findings()]]
    return _or_as_before(claims, "claims_full.csv"), _or_as_before(found, "findings_full.csv")


def _or_as_before(found: pd.DataFrame, name: str) -> pd.DataFrame:
    """These take hours, so one that this run does not decide stays as the file `name` has it."""
    if not (BASELINE / name).exists():
        return found
    return record.updated(record.updated(found, pd.read_csv(BASELINE / name)), found)
