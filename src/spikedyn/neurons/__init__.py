"""Neuron types beyond Nengo's, and ways to measure and set the state of LIF neurons."""

from spikedyn.neurons.adaptation import cancel_adaptation
from spikedyn.neurons.lif import init_lif, isi_position, state_discrepancy
from spikedyn.neurons.units import Tanh, Unit

__all__ = ["Tanh", "Unit", "cancel_adaptation", "init_lif", "isi_position", "state_discrepancy"]
