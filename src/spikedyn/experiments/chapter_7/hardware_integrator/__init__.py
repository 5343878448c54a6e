"""An integrator on Loihi and Braindrop (Figure 7.1), and the cost of synaptic mismatch."""
