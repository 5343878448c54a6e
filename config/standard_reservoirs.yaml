bench_autocorrelation:
  search: {evaluations: 12, random_evaluations: 6, trials: 1, validation_trials: 3}

bench_linear:
  search: {evaluations: 16, random_evaluations: 6, trials: 1, validation_trials: 3}
