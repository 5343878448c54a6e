comsa_mnist:
  epochs: 35

mayor_liquid:
  kernels: # an SVR's cost grows at least with the square of the samples
    samples: 2500 # every 20th step, which is the input's correlation time
    trials: 3
