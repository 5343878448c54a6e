# The terms, the same for every method. docs/how-to/your-own-data.md explains them.
evaluations: 40 # of Hyperopt, on validation data; raising it continues the searches
seeds: 5 # tests of the best settings, each with new random weights
size: 128 # the most values that a readout may see
neurons: 5 # spiking neurons for each of those values
updates: 250 # the LSTM's gradient steps
seconds: 60 # after this, and 5 ms for each row, a fit counts as hung
loihi_steps: 1000 # the most test steps that the Loihi emulator runs
