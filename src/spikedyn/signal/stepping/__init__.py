"""Advancing a linear system in time, as a synapse or over a whole array."""

from spikedyn.signal.stepping.stepper import Stepper, advanced, discretize, update_matrix

__all__ = ["Stepper", "advanced", "discretize", "update_matrix"]
