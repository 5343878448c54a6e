"""Compiled loops behind `spikedyn.neurons`."""
