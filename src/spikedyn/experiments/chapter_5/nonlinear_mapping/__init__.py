"""A nonlinear oscillator on a double-exponential synapse (Theorems 5.1.3 and 5.1.4)."""
