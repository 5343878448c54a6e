bench_autocorrelation:
  n_neurons: 60
  training: 0.5
  testing: 0.2
  trials: 2
  search: {evaluations: 3, random_evaluations: 2, trials: 1, validation_trials: 1}

bench_linear:
  n_neurons: 60
  delays: [0.1, 0.2]
  discard: 0.2
  training: 0.5
  testing: 0.2
  trials: 2
  timing: {sizes: [60, 90], trials: 2, seconds: 0.002}
  search: {evaluations: 3, random_evaluations: 2, trials: 1, validation_trials: 1}
