"""Delay systems, filters, and the mapping of dynamics onto synapses.

`PadeDelay` and `LegendreDelay` are the Delay Network's linear system. `Lowpass` and the other
filters are `LinearSystem`s, and so also Nengo synapses. `ss2sim` is Principle 3 of the Neural
Engineering Framework: it gives the weights with which a synapse implements a system. Numbers of
equations, theorems and sections refer to Voelker (2019).
"""

from spikedyn.synapses.axonal import DelayedLowpass, lambert_delay
from spikedyn.synapses.deep import deep_delay_error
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
from spikedyn.synapses.fitting import FilterFit, solve_filter
from spikedyn.synapses.hetero import HeteroSynapse
from spikedyn.synapses.higher_order import map_linear, map_nonlinear, reciprocal_series
from spikedyn.synapses.inversion import inverse_series, lagrange_burmann
from spikedyn.synapses.legendre import LegendreStepper
from spikedyn.synapses.mapping import ss2sim
from spikedyn.synapses.mismatch import PulseDoubleExp, mismatch_transform, pulse_coefficients
from spikedyn.synapses.pade import pade_delay_error
from spikedyn.synapses.windows import kernel_weights, periodicity_matrix, zooming_matrix

__all__ = [
    "Alpha",
    "Bandpass",
    "BoxFilter",
    "DelayedLowpass",
    "DiscreteDelay",
    "DoubleExp",
    "FilterFit",
    "HeteroSynapse",
    "Highpass",
    "LegendreDelay",
    "LegendreStepper",
    "Lowpass",
    "PadeDelay",
    "PulseDoubleExp",
    "deep_delay_error",
    "inverse_series",
    "kernel_weights",
    "lagrange_burmann",
    "lambert_delay",
    "legendre_basis",
    "map_linear",
    "map_nonlinear",
    "mismatch_transform",
    "pade_basis",
    "pade_delay_error",
    "periodicity_matrix",
    "pulse_coefficients",
    "reciprocal_series",
    "solve_filter",
    "ss2sim",
    "zooming_matrix",
]
