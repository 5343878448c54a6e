mnist_url: https://storage.googleapis.com/cvdf-datasets/mnist # where download_mnist looks

# Comsa et al. (2019). Their time has no unit, and their tau is a decay rate.
comsa_membrane: # an example of our own
  kernel_taus: [1, 2, 10]
  tau: 1
  threshold: 1
  times: [0.3, 1.0, 1.8, 2.4, 3.0, 4.2]
  weights: [1.2, 0.8, -1.5, 1.6, 2.2, 0.6]
  duration: 6
  points: 601

comsa_boolean:
  network: # the keywords of spikedyn.temporal.TemporalClassifier
    hidden: [2]
    n_pulses: 1
    tau: 1
    threshold: 1
    weight_rate: 0.001
    pulse_rate: 0.001
    batch_size: 1
    clip: 100
    penalty: 1
    input_mean: 0
    pulse_mean: 0
  epochs: 100
  train_examples: 1000
  test_examples: 150
  width: 0.45 # True fires in [0, width] and False in [1 - width, 1]
  points: 101 # along each side of the drawn decision regions
  trials: 10

comsa_mnist:
  network:
    hidden: [340]
    n_pulses: 10
    tau: 0.181769
    threshold: 1.16732
    weight_rate: 2.01864e-4
    pulse_rate: 0.0595375
    batch_size: 5
    clip: 539.7
    penalty: 48.3748
    input_mean: -0.275419
    pulse_mean: 7.83912
  epochs: 500 # our choice; raising it continues from the checkpoint
  train_examples: 60000
  test_examples: 10000
  checksums: {} # SHA-256 by file name, to accept other data in MNIST's format
