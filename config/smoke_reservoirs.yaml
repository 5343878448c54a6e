bench_autocorrelation:
  n_neurons: 60
  training: 0.5
  testing: 0.2
  trials: 2
  search: {evaluations: 3, random_evaluations: 2, trials: 1, validation_trials: 1}
