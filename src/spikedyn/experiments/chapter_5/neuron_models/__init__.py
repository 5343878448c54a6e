"""Four kinds of spiking neuron (Figures 5.4 and 5.5), and adaptation cancelled (section 5.2.1)."""
