"""Delay systems, filters, and the mapping of dynamics onto synapses."""

from spikedyn.synapses.delays import LegendreDelay, PadeDelay, legendre_basis, pade_basis
from spikedyn.synapses.filters import (
    Alpha,
    Bandpass,
    BoxFilter,
    DiscreteDelay,
    DoubleExp,
    Highpass,
    Lowpass,
)
from spikedyn.synapses.hetero import HeteroSynapse
from spikedyn.synapses.mapping import ss2sim
from spikedyn.synapses.pade import pade_delay_error

__all__ = [
    "Alpha",
    "Bandpass",
    "BoxFilter",
    "DiscreteDelay",
    "DoubleExp",
    "HeteroSynapse",
    "Highpass",
    "LegendreDelay",
    "Lowpass",
    "PadeDelay",
    "legendre_basis",
    "pade_basis",
    "pade_delay_error",
    "ss2sim",
]
