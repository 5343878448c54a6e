"""Temporal coding with alpha synapses (Comsa et al., 2019)."""

from spikedyn.temporal.classifier import TemporalClassifier
from spikedyn.temporal.encoding import encode_pixels
from spikedyn.temporal.neuron import membrane_potential, spike_time, spike_time_gradients

__all__ = [
    "TemporalClassifier",
    "encode_pixels",
    "membrane_potential",
    "spike_time",
    "spike_time_gradients",
]
