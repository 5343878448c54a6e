"""Spiking neurons that delay a signal by a second (Figure 6.1)."""
