"""Static distortion, spike noise and state discrepancy (Figures 3.3 and 3.4)."""
