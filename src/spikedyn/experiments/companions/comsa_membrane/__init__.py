"""The alpha kernel, and a membrane that fires at the computed time (Comsa et al., 2019)."""
