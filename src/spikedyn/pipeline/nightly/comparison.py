"""Setting the run in a folder beside the baseline, whether or not that run finished."""

from pathlib import Path

import pandas as pd

from spikedyn.pipeline.jobs import process
from spikedyn.pipeline.nightly import accepted, series
from spikedyn.pipeline.nightly.causes import Recipe
from spikedyn.pipeline.plan import Plan
from spikedyn.pipeline.store import results
from spikedyn.pipeline.verdicts import baseline, controls, record

_DOWNLOADS = {"download_mnist": "MNIST", "download_released": "The released networks"}


class Comparison:
    """All that differs between a run and the baseline.

    Attributes
    ----------
    failed, failed_downloads
        The error of each job that did not finish.
    claims, excused_claims
        The claims that changed, and those whose change fails no check.
    figures, excused_figures
        The changes of each figure, and the series that one run lacks for want of a download.
    missing, unrecorded
        The figures that only the baseline has, and those that only this run has.
    outdated
        The results that the present code, settings and packages did not make.
    tally, weak
        How many controls count, if they were run, and the reproduced claims whose control does not.
    causes
        What the run was made with that the baseline was not, with the likeliest first.
    """

    def __init__(self, plan: Plan, directory: Path, claims: pd.DataFrame) -> None:
        self.directory, self.verdicts = directory, claims
        self.old_figures, self.old_recipe = accepted.figures(), accepted.made_with()
        self.drawn, recipe = accepted.drawn(plan, directory), Recipe(plan, directory)
        self.failed = _failed_jobs(plan, directory)
        self.failed_downloads = {
            what: error
            for rule, what in _DOWNLOADS.items()
            if (error := _error(directory / "logs" / f"{rule}.log"))
        }
        made = {name: about["key"] for name, about in self.drawn.items()}
        if not claims.attrs.get("failed"):  # the verdicts of a failed run have a key of their own
            made["claims"] = claims.attrs.get("cache_key")
        jobs = plan.claims, *plan.figures
        self.outdated = [job.name for job in jobs if made.get(job.name) not in (None, job.key)]
        self._compare_claims(plan)
        self._compare_figures(recipe)
        moved = {("claim", name) for name in self.claims.get("id", ())}
        moved |= {("figure", name) for name in (*self.figures, *self.missing, *self.unrecorded)}
        self.causes = recipe.causes(self.old_recipe, moved) if self.old_recipe else []

    @property
    def problems(self) -> list[str]:
        """Why the check fails, in a phrase for each reason. There are none if it passes."""
        counts = {
            "jobs that did not finish": len(self.failed),
            "claims that differ from the baseline": len(self.claims),
            "figures that differ from the baseline or have an empty panel": len(self.figures),
            "figures that are missing": len(self.missing),
            "figures that the baseline lacks": len(self.unrecorded),
        }
        found = [f"{what}: {count}" for what, count in counts.items() if count]
        if self.verdicts.empty:
            found.append("the run left no verdicts")
        if self.tally and self.tally.counted < controls.LEAST_SHARE * self.tally.needed:
            found.append(f"under {controls.LEAST_SHARE:.0%} of the controls count")
        return found

    def _compare_claims(self, plan: Plan) -> None:
        self.claims = self.excused_claims = pd.DataFrame()
        self.tally: controls.Tally | None = None
        self.weak: dict[str, str] = {}
        if self.verdicts.empty:
            return
        runs = [rows[baseline.COLUMNS] for rows in (record.read("claims"), self.verdicts)]
        lost = self.verdicts.attrs.get("lost", {}).get("claims", ())
        self.claims = baseline.changes(*runs, lost=lost)
        self.excused_claims = baseline.changes(*runs, lost=lost, excused=True)
        if plan.report.arguments["controls"]:
            outcomes = results.load("controls", directory=self.directory)
            self.tally = controls.tally(self.verdicts, outcomes)
            reproduced = outcomes.id.isin(self.verdicts.id[self.verdicts.verdict == "reproduced"])
            weak = outcomes[reproduced & (outcomes.weak.fillna("") != "")]
            self.weak = dict(zip(weak.id, weak.weak, strict=True))

    def _compare_figures(self, recipe: Recipe) -> None:
        self.figures: dict[str, list[series.Change]] = {}
        self.excused_figures: dict[str, list[series.Change]] = {}
        for name, about in self.drawn.items():
            lacking = self.old_recipe and recipe.has_other_downloads(self.old_recipe, name)
            for change in series.changes(name, self.old_figures.get(name), about):
                is_excused = lacking and change.event in ("dropped", "added")
                found = self.excused_figures if is_excused else self.figures
                found.setdefault(name, []).append(change)
        # A run of the claims alone draws nothing, and is judged by its claims.
        are_compared = bool((self.drawn or self.failed) and self.old_figures)
        self.missing = [n for n in self.old_figures if n not in self.drawn and are_compared]
        self.unrecorded = [n for n in self.drawn if n not in self.old_figures and are_compared]


def _failed_jobs(plan: Plan, directory: Path) -> dict[str, str]:
    """The error of each job that began and did not finish, by its log."""
    on_request = {run.key for run in plan.every_run} - {run.key for run in plan.runs}
    logs = [
        run.log(f"{shard}.log")
        for run in plan.simulations
        for shard in range(run.shards)
        # Another scale may have made the shard since.
        if run.key not in on_request and not (directory / run.shard_files(shard)[-1]).exists()
    ]
    jobs = [job for job in plan.single_jobs if job.action == "gather"]
    jobs += [*plan.figures, plan.claims, plan.controls, plan.scorecard, plan.report]
    logs += [f"{job.log}.log" for job in jobs]
    return {log: error for log in logs if (error := _error(directory / log))}


def _error(log: Path) -> str:
    """Why a job did not finish. It is empty if the job finished, or never began."""
    if not log.exists() or process.logged_seconds(text := log.read_text("utf-8", "replace")):
        return ""
    errors = [line[7:] for line in text.splitlines() if line.startswith("error: ")]
    return errors[-1].partition(" (details in ")[0] if errors else "it was stopped"
