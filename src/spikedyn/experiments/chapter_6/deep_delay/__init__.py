"""Delay Networks in series: their error, and deconvolution (Figures 6.18 and 6.19)."""
