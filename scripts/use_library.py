"""Delay noise in spiking neurons, in an environment that has the library and no extra."""

import sys
from importlib.util import find_spec
from pathlib import Path

import nengo

import spikedyn
from spikedyn.networks import LinearNetwork
from spikedyn.signal import nrmse, shift
from spikedyn.synapses import PadeDelay

if not Path(spikedyn.__file__).is_relative_to(sys.prefix):
    sys.exit(f"error: {spikedyn.__file__} is not the installed copy")
if extras := [name for name in ("snakemake", "jax", "pandas") if find_spec(name)]:
    sys.exit(f"error: the library alone brought {', '.join(extras)}")

with spikedyn.Network(seed=0) as model:
    noise = nengo.Node(nengo.processes.WhiteSignal(2, high=3, rms=0.3, y0=0))
    delay = LinearNetwork(PadeDelay(0.1, order=3), 100, synapse=0.1, input_synapse=0.1, dt=0.001)
    nengo.Connection(noise, delay.input, synapse=None)
    given, delayed = (nengo.Probe(node, synapse=0.02) for node in (noise, delay.output))
with spikedyn.Simulator(model, progress_bar=False) as sim:
    sim.run(2)

error = nrmse(sim.data[delayed], target=shift(sim.data[given], 100))
if not error < 0.3:  # silence scores 1
    sys.exit(f"error: the network does not delay its input: NRMSE {error:.3f}")
print(f"NRMSE {error:.3f}")
