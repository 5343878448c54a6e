spike_coding:
  integrator: # Figure 3.1
    neurons: 10
    intercepts: [-1, 1] # Nengo 2's default
    reg: 1.0 # of the decoders
    tau: 0.005
    perturbation: 1.0e-15
    perturbation_time: 0.001
    dt: 0.0001
    duration: 5
    sample_every: 0.02
    fit_until: 3 # the exponent is the slope from the first sample to this time
  oscillator: # Figure 3.2
    neurons: 5000
    intercepts: [0.5, 1]
    max_rates: [20, 40]
    angular_frequency: 20 # rad/s
    tau: 0.1
    kick_tau: 0.05
    dt: 0.001
    duration: 2.2 # our choice
    discard: 1.2
    drawn_neurons: 50
  trials: 10 # the first is drawn

error_sources:
  constant: # Figure 3.3
    neurons: 100
    intercepts: [-1, -0.5]
    max_rates: [10, 20]
    tau: 0.05
    dt: 0.00001
    duration: 0.3
    discard: 0.15 # before the spike noise is sampled
    window: 0.025 # over which ISI positions are pooled
    trials: 25 # the first is drawn
  sines: # Figure 3.4
    frequencies: [1, 6.26, 11.53, 16.79, 22.05, 27.32, 32.58, 37.84, 43.11, 48.37,
      53.63, 58.89, 64.16, 69.42, 74.68, 79.95, 85.21, 90.47, 95.74, 101]
    neurons: 2500
    intercepts: [-1, 1]
    max_rates: [50, 100]
    tau: 0.0015758 # 1 / (2 pi 101)
    dt: 0.0001
    duration: 1
    trials: 5

update_rules:
  peak: # Figure 4.1; the noise is our choice
    cutoff: 10
    duration: 1
  circle: # Figure 4.2; the last three values are our choice
    neurons: 100
    intercepts: [0.6] # one run each
    learning_rate: 0.01
    presentation: 0.2 # of each input, in each round
    rounds: 10
  sphere: # Figure 4.3; the count and the learning rate are our choice
    neurons: 500
    intercepts: [0.8660, 0.6667, 0.5] # cos(pi/6), a sixth of the sphere, cos(pi/3)
    learning_rate: 0.01
    presentation: 2
    rounds: 1
  pes: # Figures 4.5 to 4.7
    firing_rate: 262
    tau: 0.1
    learning_rate: 0.001
    cutoff: 10
    duration: 5 # our choice
    frequencies: [2, 4, 6, 8] # of the oscillators; our choice
    impulse_every: 1
    impulses: 3
  dt: 0.001
  trials: 10 # the first is drawn

neuron_models:
  sines:
    frequencies: [1, 1.74, 3.02, 5.25, 9.12, 15.84, 27.53, 47.84, 83.13, 144.45, 251] # Figure 5.4
    neurons_per_hertz: 50
    counts: [100, 1091, 2082, 3073, 4064, 5055, 6046, 7037, 8028, 9019, 10010] # Figure 5.5
    counts_frequency: 10
    intercepts: [-1, 1]
    max_rates: [20, 40]
    steps: 1000 # in the one period that is run
    tau_periods: 0.01 # the filter's time constant, in periods
    trials: 10
  adaptation: # extra_adaptive; the thesis gives no values
    neurons: 200
    tau: 0.1
    tau_adapt: 1 # this and the increment are Nengo's defaults
    increment: 0.01
    inputs: [1.5, 0, 0, -2.5, 0, 0] # to the integrator, in turn
    hold: 0.5 # of each input
    dt: 0.001
    trials: 10

scaling: # extra_scaling; the thesis gives no values
  neurons: 400 # this, tau and theta hold while another is swept
  tau: 0.02
  theta: 0.1
  intercepts: [-1, 1] # Nengo 2's default
  max_rates: [200, 400]
  slow_rates: [10, 20] # for a second sweep of tau
  counts: [50, 100, 200, 400, 800, 1600]
  taus: [0.0025, 0.005, 0.01, 0.02, 0.04, 0.08]
  thetas: [0.04, 0.08, 0.16, 0.32, 0.64]
  dimensions: [2, 4, 8, 16, 32]
  magnitude: 0.5 # of the constant input
  dt: 0.0005
  duration: 2
  discard: 1
  trials: 10
