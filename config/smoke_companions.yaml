comsa_boolean:
  epochs: 5
  train_examples: 100
  points: 11
  trials: 2

comsa_mnist:
  network: {hidden: [20]}
  epochs: 2
  train_examples: 200
  test_examples: 100
