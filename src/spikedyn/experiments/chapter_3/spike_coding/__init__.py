"""Chaos in an integrator, and precise spike times in an oscillator (Figures 3.1 and 3.2)."""
