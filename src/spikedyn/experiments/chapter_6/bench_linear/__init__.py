"""The linear benchmark: random and NEF reservoirs learn delays (Figures 6.11, 6.12, Table 6.1)."""
