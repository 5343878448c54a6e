"""MNIST by time to first spike (Comsa et al., 2019)."""
