comsa_mnist:
  epochs: 35
