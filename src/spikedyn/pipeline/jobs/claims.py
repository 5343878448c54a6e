"""Give every published claim its verdict, and test the findings."""

import traceback
from collections.abc import Callable
from typing import Any

import pyarrow as pa

from spikedyn.kit import MissingError, Results
from spikedyn.pipeline import catalog, store
from spikedyn.pipeline.jobs import console
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.verdicts import findings, verdicts


def run(spec: dict[str, Any]) -> None:
    partial = _Partial(spec["lost"]) if "failed" in spec else None
    load = partial.load if partial else catalog.Entry.load
    frames = {"claims": verdicts(spec["tables"], load), "findings": findings(spec["tables"], load)}
    metadata = {
        "cache_key": spec["key"],
        "git_commit": store.git_commit(),
        "folders": spec["folders"],
        "sources": {table: key for table, (_, key) in spec["tables"].items()},
    }
    if partial:
        metadata |= {"failed": spec["failed"], "lost": partial.lost}
    for name, frame in frames.items():
        store.write(spec[name], pa.Table.from_pandas(frame, preserve_index=False), metadata)
        print(frame.to_csv(index=False), flush=True)
    console.announce(f"{spec['claims']}:\n{presentation.summary(frames['claims'])}")


class _Partial:
    """Judging after a job has failed. `lost` collects the claims and findings that this cost.

    `reasons` says why a ``module:function`` is not to be called. One that raises is lost too.
    """

    def __init__(self, reasons: dict[str, str]) -> None:
        self._reasons = reasons
        self.lost: dict[str, list[Any]] = {"claims": [], "findings": []}

    def load(self, entry: catalog.Entry) -> Callable[[Results], Any]:
        def judge(results: Results) -> Any:
            if not (reason := self._reasons.get(f"{entry.module}:{entry.id}")):
                try:
                    return entry.load()(results)
                except MissingError:
                    raise
                except (Exception, SystemExit) as error:
                    traceback.print_exc()
                    reason = f"Its function {entry.id} failed with {type(error).__name__}: {error}"
            self.lost[f"{entry.kind}s"].append(entry.options.get("number", entry.id))
            raise MissingError(reason.rstrip("."))

        judge.__doc__ = entry.docstring
        return judge
