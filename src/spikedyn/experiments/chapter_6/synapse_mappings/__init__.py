"""A delay on discrete, delayed and double-exponential synapses (Figures 6.20 and 6.21)."""
