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

mayor_liquid: # Mayor and Gerstner (2005); docs/companions.md says which values are ours
  liquid: # the keywords of spikedyn.liquid.Liquid; potentials in millivolts
    n_neurons: 200
    excitatory_share: 0.8
    connectivity: 0.2
    weight: 1
    inhibition: 5
    threshold: 5
    tau_rc: 0.02
    tau_ref: 0.002
    drive_trains: 32
    input_gain: 10
  drive_rates: [6.3, 15.6] # as stated, and twice threshold as also stated; claims use the first
  dt: 0.001
  settle: 0.3 # discarded before training and before testing
  train_steps: 50000
  test_steps: 5000
  readout_tau: 0.02 # the lowpass on spikes, where mayor_vs_dn reads those
  trials: 10
  streams: # Figure 2 and mayor_vs_dn
    signals: 8
    correlation_time: 0.095
    delays: [0, 0.01, 0.02, 0.03, 0.05, 0.075, 0.1, 0.125, 0.15, 0.2, 0.25, 0.3]
    example_delay: 0.01
  diffusion: # Figure 3
    signals: 4
    correlation_time: 0.095
    delays: [0.002, 0.02, 0.05]
    largest: 16 # weights counted per readout
  shifts: # Figure 4
    correlation_time: 0.02 # the paper says only "short"
    delays: [0.01, 0.02, 0.03, 0.05, 0.07]
    longest: 0.1
  kernels: # Figure 5
    correlation_time: 0.02
    delays: [0.01, 0.03, 0.05]
    samples: 50000 # training steps that the SVRs and their linear rival see
    penalty: 1 # SVR's C and epsilon, at scikit-learn's defaults
    epsilon: 0.1
    trials: 1
  delay_networks: # mayor_vs_dn: one per signal
    theta: 0.2
    order: 3
    synapse: 0.1
