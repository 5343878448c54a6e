"""Delay systems, filters, and the mapping of dynamics onto synapses."""

from spikedyn.synapses.pade import pade_delay_error

__all__ = ["pade_delay_error"]
