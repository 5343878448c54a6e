"""A peak detector, Voja and PES as dynamical systems (Figures 4.1-4.3 and 4.5-4.7)."""
