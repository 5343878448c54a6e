"""The memory capacity of stacked LSTMs and stacked Delay Network cells (Figure 6.14)."""
