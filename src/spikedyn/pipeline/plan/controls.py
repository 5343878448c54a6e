"""The runs of the negative controls, and the jobs that hold their outcomes."""

from collections.abc import Collection
from contextlib import suppress

from spikedyn.kit import ConfigError, PipelineError, StoreError
from spikedyn.pipeline import catalog, config, store, user_experiments
from spikedyn.pipeline.config import layers
from spikedyn.pipeline.plan.runs import Run, bind
from spikedyn.pipeline.plan.single_jobs import SingleJob, from_shards, reader_key


class Controls:
    """Every declared control and its intact twin. At ``full``, they keep ``standard``'s sizes."""

    def __init__(
        self, loaded: config.Config, boards: Collection[str], experiments: list[str]
    ) -> None:
        self._label = loaded.settings.label
        if loaded.settings.scale == "full":
            loaded = config.load({**loaded.overrides, "scale": "standard"})
        self._runs: dict[str, list[Run]] = {}
        self._refused: dict[str, str] = {}
        entries = [entry for entry in catalog.controls() if entry.experiment in experiments]
        for entry in entries:
            name = f"{entry.experiment}/{entry.id}"
            try:
                self._runs[name] = _bind(entry, loaded, boards, broken=True)
                self._runs[f"{name}/twin"] = _bind(entry, loaded, boards, broken=False)
            except PipelineError as error:  # a user's values need not suit a control
                self._refused[name] = str(error)
            except Exception as error:
                if catalog.is_built_in(entry.experiment):
                    raise
                self._refused[name] = user_experiments.describe(entry.experiment, error)
        self.runs = [run for runs in self._runs.values() for run in runs]
        self.whole = self._job("controls", "controls", experiments)
        self.by_experiment = [
            self._job(f"controls_{name}", f"{name}.controls", [name])
            for name in sorted({entry.experiment for entry in entries})
        ]

    def are_stored(self) -> bool:
        """Whether the working folder has up-to-date outcomes of these controls."""
        with suppress(StoreError):
            return store.read(self.whole.outputs[0])[1]["cache_key"] == self.whole.key
        return False

    def _job(self, name: str, stem: str, experiments: list[str]) -> SingleJob:
        path = f"results/{self._label}/{stem}.parquet"
        chosen = {
            k: from_shards(v) for k, v in self._runs.items() if v and v[0].experiment in experiments
        }
        tables = {control: found for control, (found, _) in chosen.items()}
        shards = [shard for _, files in chosen.values() for shard in files]
        entries = [e for e in catalog.claims() + catalog.controls() if e.experiment in experiments]
        arguments = {"path": path, "experiments": experiments, "refused": self._refused}
        key = reader_key("controls", entries, shards, arguments)
        return SingleJob(
            name, "controls", self._label, key, shards, [path], arguments | {"tables": tables}
        )


def _bind(
    entry: catalog.Entry, loaded: config.Config, boards: Collection[str], *, broken: bool
) -> list[Run]:
    """The steps of a control, or of its intact twin, and the steps that those need."""
    name, settings = entry.experiment, loaded.settings
    changes, swaps = entry.options.get("sizes") or {}, entry.options.get("swaps", "")
    labels = {"tag": f"{entry.id}_twin"}
    if broken:
        labels = {"tag": entry.id, "control": entry.id, "swaps": swaps}
        changes = changes if swaps else layers.merge(changes, entry.load()())
    block = loaded.params[name].model_dump(mode="json")
    params = layers.experiment_parameters(name, settings, block, changes)
    faults: dict[str, str] = {}
    runs = bind({name: params}, settings, boards, faults, **labels)
    if faults:
        raise ConfigError(faults[name])
    return [
        *{
            needed.key: needed
            for run in runs
            if run.step.name in entry.options["steps"]
            for needed in run.lineage
        }.values()
    ]
