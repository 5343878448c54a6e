# The terms, the same for every method. docs/experiments/fair-comparison.md explains them.
evaluations: 80 # of Hyperopt, on validation data; raising it continues the searches
seeds: 20 # tests of the best settings, each with new weights and new data
size: 128 # the most values that a readout may see
neurons: 5 # spiking neurons for each of those values
updates: 800 # the LSTM's gradient steps
seconds: 60 # after this, and 5 ms for each row, a fit counts as hung

tasks: [delay, autocorrelation, mackey_glass, narma_10]
noise: [0, 0.1] # added to the input alone, in its standard deviations; Figure 6.11 has 0.1
warmup: 200 # steps before each of the next three, which are neither fitted nor scored
training: 6000
validation: 2000
test: 2000

dt: 0.005 # the next two tasks are the thesis's, sampled so often
delay: { theta: 0.2, cutoff: 25 }
autocorrelation: { theta: 0.1, cutoff: 30 }
horizon: 15 # steps ahead, on Mackey-Glass
