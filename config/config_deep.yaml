capacity: # Figure 6.14, section 6.2.3
  duration: 1.0
  dt: 0.0002
  cutoff: 30
  window: 0.2 # the longest delay
  delays: 50 # outputs, evenly spaced over the window
  training_sequences: 96
  validation_sequences: 32
  test_sequences: 128
  layers: 3
  units: 50
  order: 9
  theta: [100, 1000] # the range of the DN cells' initial delays, in steps
  epochs: 500 # raising it continues a run
  batch_size: 32
  learning_rate: 0.001 # Adam's default
  coarse: # capacity_2ms: the same signals at a longer step
    dt: 0.002
    epochs: 500
    # Our addition: a second DN with delays, in steps, inside the shorter window. At order 9,
    # Euler's method is unstable below 22 steps.
    rescaled_theta: [25, 100]

mackey_glass: # Figure 6.15 and Table 6.2; a step is one unit of time
  tau: 17
  substeps: 10 # of Euler's method, per step
  transient: 100 # steps discarded
  steps: 5000
  horizon: 15 # steps ahead to predict, or back to recall
  settling: 100 # our addition: the first steps, which settled_nrmse leaves out
  training_sequences: 32
  validation_sequences: 32
  test_sequences: 64
  networks:
    layers: 4
    units: 100
    order: 6
    theta: [25, 50] # the range of the DN cells' initial delays, in steps
  training:
    epochs: 500 # raising it continues a run
    steps: 5000 # how much of each training and validation sequence is used
    batch_size: 32
    learning_rate: 0.001 # Adam's default
  ridge: # our addition: a linear yardstick
    lags: 50 # inputs, the present one included; as long as the longest theta
    penalties: [1.0e-10, 1.0e-8, 1.0e-6, 1.0e-4, 1.0e-2] # chosen among by validation
