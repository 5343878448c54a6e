"""A different filter in front of each neuron, as a basis in time (thesis 5.1.5)."""
