"""Temporal coding with alpha synapses (Comsa et al., 2019)."""

from importlib import import_module

from spikedyn.temporal.classifier import TemporalClassifier
from spikedyn.temporal.encoding import encode_pixels
from spikedyn.temporal.neuron import membrane_potential, spike_time, spike_time_gradients
from spikedyn.temporal.text import load_text

__all__ = [
    "TemporalClassifier",
    "encode_pixels",
    "load_text",
    "membrane_potential",
    "spike_time",
    "spike_time_gradients",
]


def __getattr__(name: str) -> type:
    """Give the `Temporal` solver, because nengolib keeps it in a module of this name."""
    if name != "Temporal":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module("spikedyn.solvers").Temporal
