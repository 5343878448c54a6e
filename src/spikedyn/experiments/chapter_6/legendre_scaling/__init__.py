"""The step response of a Legendre system of very high order (Figure 6.9)."""
