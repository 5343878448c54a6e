"""The Delay Network on the CPU, Loihi and Braindrop (Figure 7.2 and Table 7.1)."""
