"""Import paths of earlier releases and of nengolib, and the finder that keeps them working."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

_EXPERIMENTS = {
    "chapter_3": "error_sources scaling spike_coding",
    "chapter_4": "update_rules",
    "chapter_5": "heterogeneous_filters neuron_models nonlinear_mapping optimal_filter",
    "chapter_6": "bench_autocorrelation bench_linear capacity deep_delay delay force "
    "force_oscillation ideal_delay legendre_scaling mackey_glass pade_error periodicity "
    "rolling_window synapse_mappings time_cells",
    "chapter_7": "hardware_delay hardware_integrator",
    "companions": "comsa_boolean comsa_membrane comsa_mnist mayor_liquid",
}

NENGOLIB = {
    "connection": "solvers.biased",
    "learning": "solvers.learning",
    "monkeypatch": "compat.monkeypatch",
    "network": "networks.network",
    "processes": "signal.processes",
    "testing": "compat.testing",
    "version": "compat.version",
    "networks.linear_network": "networks.linear",
    "signal.lyapunov": "signal.gramians signal.norms compat.private",
    "signal.utils": "signal.series",
    "stats.ntmdists": "stats.scattered stats.sequences stats.spherical",
    "stats.ortho": "stats.spherical",
    "synapses.analog": "synapses.filters synapses.delays synapses.pade compat.private",
    "synapses.digital": "synapses.filters",
    "synapses.hetero_synapse": "synapses.hetero",
}
"""nengolib's paths to ours, where they differ."""

MOVED = {
    **NENGOLIB,
    "checks": "utils.checks",
    "crosscheck": "pipeline.crosscheck",
    "files": "utils.files",
    "legacy": "neurons.nengo2",
    "liquid": "networks.liquid",
    "mnist": "datasets.mnist",
    "simulation": "engine.running",
    "trajectories": "signal.trajectories",
    "signal.algebra": "signal.forms.algebra",
    "signal.factors": "signal.forms.factors",
    "signal.minimal": "signal.forms.minimal",
    "signal.response": "signal.forms.response",
    "signal.sections": "signal.forms.cascade",
    "signal.statespace": "signal.forms.statespace",
    "signal.base": "signal.system.properties",
    "signal.operators": "signal.system.operators",
    "signal.parsing": "signal.system.parsing",
    "signal.kernel": "signal.stepping.kernels.filtering",
    "hardware.braindrop_model": "hardware.braindrop.model",
    "hardware.exchange": "hardware.serialization",
    "hardware.inputs": "hardware.loihi.inputs hardware.recording",
    "hardware.passthrough": "hardware.loihi.passthrough",
    "hardware.loihi_chip": "hardware.loihi.driver",
    "hardware.loihi_import": "hardware.loihi.compat",
    "hardware.loihi_limits": "hardware.loihi.limits",
    "hardware.loihi_routing": "hardware.loihi.kernels.compartments",
    "hardware.loihi_generators": "hardware.loihi.kernels.spike_generators",
    "networks.echo_kernel": "networks.kernels.echo networks.rounded_echo",
    "deep.blocks": "deep.kernels.delay",
    "deep.correlation": "deep.kernels.outer_products",
    "deep.devices": "deep.runners",
    "deep.fourier": "deep.kernels.fourier",
    "deep.lanes": "deep.kernels.simd",
    "deep.lstm": "deep.kernels.lstm",
    "deep.passes": "deep.kernels.workspace deep.runners",
    "deep.products": "deep.kernels.matmul",
    "deep.responses": "deep.kernels.responses",
    "deep.scanned": "deep.jax_runner",
    "deep.tiles": "deep.kernels.microkernels",
    "deep.unroll": "deep.kernels.runner",
    "pipeline.plan.products": "pipeline.plan.single_jobs",
    "pipeline.crosscheck.products": "pipeline.crosscheck.rules",
    "temporal.layer": "temporal.kernels.layer",
    "temporal.passes": "temporal.kernels.network",
    "temporal.lanes": "temporal.kernels.simd",
    "temporal.functions": "temporal.kernels.special",
    "temporal.layout": "temporal.kernels.storage",
    "experiments.companions.mayor_liquid.svr": "solvers.svr",
    "experiments.companions.mayor_liquid.smo": "solvers.kernels.smo",
    "experiments.companions.comsa_mnist.checkpoints": "temporal.checkpoints",
    "engine.tuning": "engine.building.tuning",
    "experiments.chapter_7.sources": "experiments.chapter_7.stand_ins",
    "pipeline.backends": "pipeline.plan.backends",
    "pipeline.baseline": "pipeline.verdicts.baseline",
    "pipeline.claims": "kit.claims pipeline.verdicts.judgement",
    "pipeline.classifier_spec": "experiments.companions.classifier",
    "pipeline.commands": "pipeline.cli",
    "pipeline.console": "pipeline.jobs.console",
    "pipeline.errors": "kit.errors",
    "pipeline.figures": "kit.figures",
    "pipeline.gallery": "pipeline.report.gallery",
    "pipeline.gating": "pipeline.plan.board_choice",
    "pipeline.keys": "pipeline.plan.keys",
    "pipeline.paths": "utils.paths",
    "pipeline.platforms": "experiments.chapter_7.platforms",
    "pipeline.presentation": "pipeline.report.presentation",
    "pipeline.ranges": "kit.parameters",
    "pipeline.results": "pipeline.store.results kit.results",
    "pipeline.runs": "pipeline.plan.runs",
    "pipeline.search": "kit.search",
    "pipeline.sources": "pipeline.imports",
    "pipeline.spaces": "kit.spaces",
    "pipeline.spec": "kit.steps kit.parameters",
    "pipeline.stats": "kit.estimates",
    "pipeline.stored": "pipeline.store.results",
    "pipeline.style": "kit.style",
    "pipeline.tuned": "kit.claims",
    "pipeline.userfiles": "pipeline.config.userfiles",
    "pipeline.witness": "pipeline.crosscheck.rules",
    "pipeline.workspace": "pipeline.store.workspace",
    **{
        f"experiments.{name}": f"experiments.{chapter}.{name}"
        for chapter, names in _EXPERIMENTS.items()
        for name in names.split()
    },
}
"""Old path to new, below ``spikedyn``. A module that was split has several homes."""


def homes(module: str) -> list[str]:
    """Where an old module's names are now; nowhere if it has not moved."""
    top, _, path = module.partition(".")
    if top != __package__:
        return []
    if path in MOVED:
        return [f"{top}.{new}" for new in MOVED[path].split()]
    parent, _, name = module.rpartition(".")
    return [f"{home}.{name}" for home in homes(parent)] if path else []


class _Finder:
    """Gives the new module itself under the old name, so that there is one copy of each class."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        found = homes(name)
        return ModuleSpec(name, self) if found and find_spec(found[0]) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: Any) -> None:
        first, *others = map(import_module, homes(module.__name__))
        for home in reversed([first, *others]) if others else ():
            vars(module).update({k: v for k, v in vars(home).items() if not k.startswith("__")})
        if not others:
            sys.modules[module.__name__] = first


sys.meta_path.insert(0, _Finder())
