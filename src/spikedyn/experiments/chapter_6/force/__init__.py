"""The FORCE methods against the Delay Network, on a delay task (Figure 6.13)."""
