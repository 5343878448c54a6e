import subprocess
import sys
from importlib import import_module

import nengo
import numpy as np
import pytest

import spikedyn
from spikedyn.compat import get_activities

PATHS = {
    "connection": "Connection",
    "learning": "RLS SimRLS",
    "monkeypatch": "patch unpatch",
    "network": "Network",
    "networks.linear_network": "LinearNetwork",
    "networks.rolling_window": "RollingWindow t_default _pade_readout",
    "neurons": "Unit Tanh init_lif",
    "processes": "Callable",
    "signal.lyapunov": "hsvd l1_norm",
    "signal.reduction": "balance balred",
    "signal.system": "LinearSystem sys2ss s",
    "signal.utils": "nrmse shift",
    "solvers": "BiasedSolver Temporal",
    "stats.ntmdists": "Rd sphere spherical_transform",
    "stats.ortho": "random_orthogonal",
    "synapses.analog": "Lowpass PadeDelay pade_delay_error",
    "synapses.digital": "BoxFilter",
    "synapses.hetero_synapse": "HeteroSynapse",
    "temporal": "Temporal",
}


@pytest.fixture
def nengolib(monkeypatch):
    monkeypatch.setattr(sys, "meta_path", [*sys.meta_path])
    spikedyn.alias_nengolib()
    yield import_module("nengolib")
    for name in [name for name in sys.modules if name.partition(".")[0] == "nengolib"]:
        del sys.modules[name]


@pytest.mark.parametrize("path", PATHS)
def test_nengolibs_paths_give_one_object_under_both_names(nengolib, path):
    by_attribute = nengolib
    for part in path.split("."):
        by_attribute = getattr(by_attribute, part)
    assert by_attribute is import_module(f"nengolib.{path}")
    for name in PATHS[path].split():
        assert getattr(by_attribute, name) is getattr(import_module(f"spikedyn.{path}"), name)


def test_the_alias_has_nengolibs_version_and_no_invented_module(nengolib):
    names = {}
    exec("from nengolib import *; from nengolib.synapses.analog import *", names)
    assert names["Bandpass"] is names["synapses"].Bandpass
    assert nengolib.__version__ == nengolib.version.version == "0.5.2"
    assert spikedyn.version.version == spikedyn.__version__
    with pytest.raises(ImportError):
        import_module("nengolib.signal.missing")


def test_the_alias_does_not_mix_with_an_imported_nengolib(monkeypatch):
    monkeypatch.setitem(sys.modules, "nengolib", nengo)
    with pytest.raises(ImportError, match="imported already"):
        spikedyn.alias_nengolib()


def test_patch_is_undone():
    originals = nengo.Network, nengo.Connection
    spikedyn.patch()
    try:
        assert (nengo.Network, nengo.Connection) == (spikedyn.Network, spikedyn.Connection)
    finally:
        spikedyn.unpatch()
    assert (nengo.Network, nengo.Connection) == originals


def test_a_network_draws_nengos_neurons_and_respects_its_parents_defaults():
    rates = []
    for kind in (nengo.Network, spikedyn.Network):
        with kind(seed=0) as network:
            ensemble = nengo.Ensemble(5, 3, radius=2)
        with nengo.Simulator(network, progress_bar=False) as sim:
            rates.append(get_activities(sim.model, ensemble, sim.data[ensemble].eval_points))
    np.testing.assert_array_equal(*rates)
    assert isinstance(ensemble.encoders, spikedyn.stats.ScatteredHypersphere)
    with nengo.Network() as outer:
        outer.config[nengo.Ensemble].encoders = choice = nengo.dists.Choice([[1]])
        with spikedyn.Network():
            assert nengo.Ensemble(5, 1).encoders is choice


def test_a_unit_may_define_nengo_2s_step():
    class Square(spikedyn.neurons.Unit):
        def step_math(self, dt, J, output):
            output[...] = J**2

    assert Square().rates([3], *Square().gain_bias([100], [0])) == 9


def test_importing_the_library_leaves_the_slow_packages_unloaded():
    slow = {"numba", "scipy.linalg", "scipy.signal", "scipy.special", "scipy.stats"}
    code = (
        "import sys; from spikedyn import networks, neurons, signal, solvers, stats, synapses; "
        f"print(sorted({slow} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
