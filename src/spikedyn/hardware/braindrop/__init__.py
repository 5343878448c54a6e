"""Running a network on Braindrop (`driver`), or on a model of its synapses (`model`)."""
