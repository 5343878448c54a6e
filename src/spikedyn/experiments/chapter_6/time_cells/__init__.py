"""Time cells in a spiking Delay Network, beside those of rodents (Figure 6.22)."""
