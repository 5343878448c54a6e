"""Your own methods on the delay, autocorrelation and Mackey-Glass benchmarks."""
