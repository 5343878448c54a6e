"""Fake SDKs, written to a temporary folder. They compute in the process, and open no socket."""

import os
import sys
import sysconfig
import venv
from importlib import metadata
from pathlib import Path

import nengo
import numpy as np
import pytest
from nengo.dists import Uniform

from spikedyn.engine.running import playback
from spikedyn.utils.paths import PACKAGE

# nengo-loihi programs this board as it would a real one. The spikes that it is sent then drive an
# emulator, whose voltages come back through the board's probes.
NXSDK = """
import sys
from collections import defaultdict
from types import ModuleType, SimpleNamespace as Thing

__version__ = "1.0.0"
answers = True

class Register:
    def __getattr__(self, name): return self
    def __getitem__(self, index): return self
    def __call__(self, *args, **kwargs): pass

class SpikeGenerator:
    def __init__(self, board): self.sent = []
    addPop16Spike = addPop32Spike = None
    def addSpike(self, time, chipId, coreId, axonId):
        self.sent.append((time, (chipId, coreId, axonId)))

class Board:
    def __init__(self, board_id, chips, cores, synapses):
        self.started, self.n2Chips = False, []
        for i, count in enumerate(cores):
            chip = Thing(id=i, parent=self, n2Cores=[Register() for _ in range(count)])
            chip.n2CoresAsList = chip.n2Cores
            for j, core in enumerate(chip.n2Cores):
                core.id, core.parent = j, chip
            self.n2Chips.append(chip)
        self.executor = Thing(hasStarted=lambda: self.started)
        self.monitor = Thing(probe=lambda _, ids, key: [Thing(timeSeries=Thing()) for _ in ids])

    def start(self): self.started = answers
    def disconnect(self): self.started = False

    def run(self, steps, aSync):
        from nengo_loihi.emulator import EmulatorInterface
        interface = sys._getframe(1).f_locals["self"]
        sources = {
            (axon["chip_id"].item(), axon["core_id"].item(), axon["axon_id"].item()): (source, i)
            for source, wiring in self.spike_inputs.items()
            for i, axons in wiring.axon_map.items()
            for axon in axons
        }
        for time, axon in self.global_spike_generator.sent:
            source, i = sources[axon]
            source.spikes.setdefault(time, []).append(i)
        emulator = EmulatorInterface(interface.model)
        emulator.run_steps(steps)
        for probe, blocks in interface.board.probe_map.items():
            for block, rows in zip(blocks, emulator.probes.outputs[probe]):
                for compartment, column in zip(block, zip(*rows)):
                    compartment.timeSeries.data = list(column)

for path, names in {
    "compiler.microcodegen.interface": {},
    "graph.graph": {"Graph": object},
    "graph.nxinputgen.nxinputgen": {"BasicSpikeGenerator": SpikeGenerator},
    "graph.nxprobes": {"N2SpikeProbe": Thing(probeDict={})},
    "graph.processes.phase_enums": {"Phase": None},
    "arch.n2a.compiler.tracecfggen.tracecfggen": {"TraceCfgGen": None},
    "arch.n2a.n2board": {"N2Board": Board},
}.items():
    module = sys.modules[__name__]
    for part in path.split("."):
        module = vars(module).setdefault(part, ModuleType(f"{module.__name__}.{part}"))
        sys.modules[module.__name__] = module
    vars(module).update(names)
"""

# The calls that the thesis's authors made, answered by Nengo's own simulator. With `from_config`,
# it takes a pool's solver from the network's config, where they set it.
BRAINSTORM = """
from types import SimpleNamespace
import nengo

runs, fails_after, overflows, from_config = 0, float("inf"), 0, False

def add_params(network):
    network.has_brainstorm_params = True
    solver = nengo.solvers.SolverParam("solver", default=nengo.solvers.LstsqL2())
    network.config[nengo.Ensemble].set_param("solver", solver)

class Simulator(nengo.Simulator):
    def __init__(
        self, network, dt, precompute_inputs, compute_stats, generate_offset, precompute_offset
    ):
        assert network.has_brainstorm_params and precompute_inputs and not compute_stats
        for part in [*network.all_connections, *network.all_probes]:
            pool = part.obj if isinstance(part, nengo.Probe) else part.pre_obj
            if from_config and isinstance(pool, nengo.Ensemble):
                part.solver = network.config[pool].solver
        model = nengo.builder.Model(dt=dt)
        super().__init__(network, dt=dt, model=model, progress_bar=False, optimize=False)
        self.hal = SimpleNamespace(get_overflow_counts=lambda: overflows)

    def run(self, seconds):
        global runs
        if runs >= fails_after:
            raise OSError("the board stopped answering")
        runs += 1
        super().run(seconds)
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """``install(module, extra)`` puts a working fake on the path; `source` replaces its code."""
    folder = tmp_path / "sdks"
    folder.mkdir()
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(folder), str(PACKAGE.parent)]))

    def install(module, extra="", source=None):
        working = {"nxsdk": NXSDK, "nengo_brainstorm": BRAINSTORM}[module]
        (folder / f"{module}.py").write_text((working if source is None else source) + extra)
        monkeypatch.syspath_prepend(folder)

    yield install
    sys.modules.pop("nengo_brainstorm", None)


@pytest.fixture
def board_python(tmp_path):
    """``board_python(board)`` is an interpreter that has only what that board's worker needs.

    It is our own Python with few packages, unless scripts/check-boards supplies a real Python 3.8.
    """
    needs = {
        "braindrop": [],
        "loihi": ["nengo-loihi", "scipy", "jinja2", "markupsafe", "packaging"],
    }

    def make(board):
        if supplied := os.environ.get("BOARD_ENVIRONMENTS"):
            return str(Path(supplied, board, "bin", "python"))
        folder = tmp_path / board
        venv.create(folder, symlinks=True)
        site = Path(sysconfig.get_path("purelib", "venv", {"base": folder}))
        for found in map(metadata.distribution, ("numpy", "nengo", *needs[board])):
            for top in {file.parts[0] for file in found.files} - {"..", "__pycache__"}:
                (site / top).symlink_to(found.locate_file(top))
        return str(folder / "bin" / "python")

    return make


@pytest.fixture
def integrator():
    """Builds ``(network, probe)`` for x' = u, with a lowpass of 0.1 s."""

    def build(u, neurons=64, **ensemble):
        ensemble = {"max_rates": Uniform(100, 120), "intercepts": Uniform(-1, 0.5), **ensemble}
        with nengo.Network(seed=0) as network:
            x = nengo.Ensemble(neurons, 1, **ensemble)
            nengo.Connection(nengo.Node(playback(np.asarray(u))), x, transform=0.1, synapse=0.1)
            nengo.Connection(x, x, synapse=0.1)
            return network, nengo.Probe(x)

    return build
