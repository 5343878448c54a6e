force:
  delays: 3
  n_neurons: 40
  train: 2.0
  test: 1.0
  trials: 2

force_oscillation:
  n_neurons: 40
  train: 3.0
  test: 2.0
  trials: 2
