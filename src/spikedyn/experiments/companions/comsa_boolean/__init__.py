"""AND, OR and XOR of two spike times (Comsa et al., 2019)."""
