comsa_boolean:
  network: {weight_rate: 0.02}
  epochs: 5
  train_examples: 100
  points: 11
  trials: 2

comsa_mnist:
  network: {hidden: [20]}
  epochs: 2
  train_examples: 200
  test_examples: 100

mayor_liquid:
  liquid: {n_neurons: 40}
  train_steps: 1000
  test_steps: 300
  trials: 2
  streams: {signals: 2, delays: [0.01, 0.05, 0.15]}
  shifts: {delays: [0.05], longest: 0.02}
  kernels: {samples: 100, delays: [0.01, 0.05]}
