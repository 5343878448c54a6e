comsa_mnist:
  epochs: 35

mayor_liquid:
  kernels: {samples: 4000, trials: 2} # an SVR's cost grows with the square of the samples or faster
