# What "as published" means: the sources' values, and our stated choices where they give none.
# Frozen. To run other values, edit config/; results are then labelled as altered.

bench_autocorrelation:
  n_neurons: 1000
  theta: 0.1
  cutoff: 30
  second_cutoff: 15
  rms: 0.5
  discard: 0.2
  training: 10
  testing: 2
  error_tau: 0.1
  dt: 0.001
  trials: 25
  lsm_trials: 5
  diagonal_radii: false
  other_seeds: 3
  scan:
    radii: [2.5, 5, 10, 15]
    with_published: true
    trials: 25
  published:
    sigmoid_dn: {order: 19, tau_recurrent: 0.448, diagonal_share: 0.105, reg_recurrent: 0.00085, reg_readout: 0.00235,
      realizer: balanced}
    spiking_dn: {order: 21, tau_recurrent: 0.256, diagonal_share: 0.082, reg_recurrent: 0.0277, reg_readout: 0.0306,
      realizer: balanced}
    esn: {gain: 1.035, radius: 24.87, tau_recurrent: 0.00532, tau_readout: 0.0106, reg_readout: 2.6e-06,
      bias: true}
    lsm: {gain: 0.00315, radius: 1.36, tau_recurrent: 0.0691, tau_readout: 0.0604, reg_readout: 0.0329,
      bias: true}
  search:
    evaluations: 100
    random_evaluations: 20
    trials: 10
    validation_trials: 25
    spaces:
      sigmoid_dn:
        order: [integer, 14, 23]
        tau_recurrent: [uniform, 0.05, 1]
        diagonal_share: [uniform, 0, 1]
        reg_recurrent: [log, 1.0e-05, 0.1]
        reg_readout: [log, 1.0e-05, 0.1]
        realizer: [choice, hankel, balanced, identity]
      spiking_dn:
        order: [integer, 14, 23]
        tau_recurrent: [uniform, 0.05, 1]
        diagonal_share: [uniform, 0, 1]
        reg_recurrent: [log, 1.0e-05, 0.1]
        reg_readout: [log, 1.0e-05, 0.1]
        realizer: [choice, hankel, balanced, identity]
      esn:
        gain: [uniform, 0.75, 1.5]
        radius: [log, 0.1, 100]
        tau_recurrent: [uniform, 0.001, 0.01]
        tau_readout: [uniform, 0.001, 0.1]
        reg_readout: [log, 1.0e-06, 0.1]
        bias: [choice, true, false]
      lsm:
        gain: [log, 0.0001, 1.5]
        radius: [log, 0.1, 100]
        tau_recurrent: [log, 0.001, 0.1]
        tau_readout: [log, 0.001, 0.1]
        reg_readout: [log, 1.0e-06, 0.1]
        bias: [choice, true, false]
  esn_weight_bits: 16

bench_linear:
  n_neurons: 1500
  theta: 0.2
  delays: [0.1, 0.11, 0.12, 0.13, 0.14, 0.15, 0.16, 0.17, 0.18, 0.19, 0.2]
  cutoff: 25
  rms: 0.5
  noise: 0.05
  discard: 1
  training: 5
  testing: 2
  dt: 0.001
  trials: 10
  levels:
    rms: [0.8]
    trials: 3
    quiet_rms: 0.3
  timing:
    sizes: [100, 183, 266, 348, 431, 514, 597, 679, 762, 845, 928, 1010, 1093, 1176, 1259, 1341, 1424,
      1507, 1590, 1672, 1755, 1838, 1921, 2003, 2086, 2169, 2252, 2334, 2417, 2500]
    trials: 10
    seconds: 0.004
    large_sizes: [10000, 17800, 31600, 56200, 100000]
  published:
    esn: {gain: 1.33, radius: 24.3, tau_readout: 0.00687, tau_recurrent: 0.00214, reg_readout: 2.96e-06}
    lsm: {gain: 0.00315, radius: 1.36, tau_readout: 0.0604, tau_recurrent: 0.0691, reg_readout: 0.0329}
    nef_rate_lif: {radius: 4.64, tau_readout: 0.0606, tau_recurrent: 0.0626, reg_readout: 0.00206, reg_recurrent: 0.0002,
      order: 20}
    nef_rate_tanh: {radius: 12.9, tau_readout: 0.0873, tau_recurrent: 0.0937, reg_readout: 0.0048, reg_recurrent: 0.000398,
      order: 26}
    nef_spiking_lif: {radius: 0.577, tau_readout: 0.0218, tau_recurrent: 0.074, reg_readout: 0.045, reg_recurrent: 0.0376,
      order: 23}
  search:
    evaluations: 200
    random_evaluations: 20
    trials: 3
    validation_trials: 10
    spaces:
      esn:
        radius: [log, 0.1, 100]
        tau_readout: [log, 0.001, 0.1]
        tau_recurrent: [log, 0.001, 0.1]
        reg_readout: [log, 1.0e-06, 0.1]
        gain: [uniform, 0.75, 1.5]
      lsm:
        radius: [log, 0.1, 100]
        tau_readout: [log, 0.001, 0.1]
        tau_recurrent: [log, 0.001, 0.1]
        reg_readout: [log, 1.0e-06, 0.1]
        gain: [log, 0.0001, 1.5]
      nef_rate_lif:
        radius: [log, 0.1, 100]
        tau_readout: [log, 0.001, 0.1]
        tau_recurrent: [log, 0.001, 0.1]
        reg_readout: [log, 1.0e-06, 0.1]
        reg_recurrent: [log, 1.0e-06, 0.1]
        order: [integer, 14, 30]
      nef_rate_tanh:
        radius: [log, 0.1, 100]
        tau_readout: [log, 0.001, 0.1]
        tau_recurrent: [log, 0.001, 0.1]
        reg_readout: [log, 1.0e-06, 0.1]
        reg_recurrent: [log, 1.0e-06, 0.1]
        order: [integer, 14, 30]
      nef_spiking_lif:
        radius: [log, 0.1, 100]
        tau_readout: [log, 0.001, 0.1]
        tau_recurrent: [log, 0.001, 0.1]
        reg_readout: [log, 1.0e-06, 0.1]
        reg_recurrent: [log, 1.0e-06, 0.1]
        order: [integer, 14, 30]
  esn_weight_bits: 16

capacity:
  duration: 1.0
  dt: 0.0002
  cutoff: 30
  window: 0.2
  delays: 50
  training_sequences: 96
  validation_sequences: 32
  test_sequences: 128
  layers: 3
  units: 50
  order: 9
  theta: [100, 1000]
  epochs: 500
  batch_size: 32
  learning_rate: 0.001
  coarse:
    dt: 0.002
    epochs: 500
    rescaled_theta: [25, 100]

comsa_boolean:
  network:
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
    update_all: false
    shared_pulses: false
  epochs: 100
  train_examples: 1000
  test_examples: 150
  width: 0.45
  points: 101
  trials: 10
  further_trials: 90

comsa_membrane:
  kernel_taus: [1, 2, 10]
  tau: 1
  threshold: 1
  times: [0.3, 1.0, 1.8, 2.4, 3.0, 4.2]
  weights: [1.2, 0.8, -1.5, 1.6, 2.2, 0.6]
  duration: 6
  points: 601

comsa_mnist:
  network:
    hidden: [340]
    n_pulses: 10
    tau: 0.181769
    threshold: 1.16732
    weight_rate: 0.00101864
    pulse_rate: 0.0953753
    batch_size: 32
    clip: 539.7
    penalty: 48.3748
    input_mean: -0.275419
    pulse_mean: 7.83912
    update_all: true
    shared_pulses: false
  epochs: 100
  train_examples: 60000
  validation_share: 0.1
  test_examples: 10000
  checksums: {}
  paper_recipe:
    run: true
    weight_rate: 2.01864e-4
    pulse_rate: 0.0595375
    batch_size: 5
    update_all: false

deep_delay:
  errors:
    dimensions: 60
    depths: [1, 2, 3, 4, 5, 6]
    highest: [50, 100]
    points: 1501
  channels: {layers: 8, neurons: 2500, tau: 0.1, theta: 0.05, order: 6, process_period: 10, cutoff: 10,
    rms: 0.2, probe_tau: 0.1, duration: 2, dt: 0.001, trials: 10}

delay: {theta: 1.0, order: 6, neurons: 1000, tau: 0.1, cutoff: 1.0, rms: 0.4, duration: 20.0, dt: 0.001,
  peak: 0.8, rescalings: 2, trials: 100}

error_sources:
  constant:
    neurons: 100
    intercepts: [-1, -0.5]
    max_rates: [10, 20]
    tau: 0.05
    dt: 1.0e-05
    duration: 0.3
    discard: 0.15
    window: 0.025
    trials: 25
  sines:
    frequencies: [1, 6.26, 11.53, 16.79, 22.05, 27.32, 32.58, 37.84, 43.11, 48.37, 53.63, 58.89, 64.16,
      69.42, 74.68, 79.95, 85.21, 90.47, 95.74, 101]
    neurons: 2500
    intercepts: [-1, 1]
    max_rates: [50, 100]
    tau: 0.0015758
    dt: 0.0001
    duration: 1
    trials: 5
    stride: 5

force:
  shortest: 0.01
  longest: 1.0
  delays: 25
  n_neurons: 500
  tau: 0.01
  gain: 1.5
  learning_rate: 0.001
  reg: 0.01
  order: 6
  cutoff: 1.0
  rms: 0.5
  train: 10.0
  test: 5.0
  dt: 0.005
  trials: 10
  baseline_trials: 5

force_oscillation: {frequency: 3.0, quality: 2.0, shortest_gap: 0.5, longest_gap: 1.5, n_neurons: 300,
  tau: 0.1, gain: 0.8, learning_rate: 1.0, reg: 0.01, train: 10.0, test: 5.0, dt: 0.002, trials: 10}

hardware_delay:
  theta: 0.1
  order: 3
  cutoff: 3.0
  rms: 1.0
  duration: 2.0
  dt: 0.001
  probe_tau: 0.02
  delays: 100
  cases: 10
  trials: 25
  defaults_trials: 5
  cpu:
    neurons: 128
    neuron_type: LIF
    tau: 0.01
    max_rates: [200, 400]
    intercepts: [-1, 1]
    reg: 0.1
    zero_voltages: true
  loihi:
    neurons: 128
    neuron_type: LIF
    tau: 0.01
    max_rates: [100, 120]
    intercepts: [-1, 0.5]
    reg: 0.1
    prepare_inputs: false
  braindrop:
    neurons: 128
    neuron_type: LIF
    tau: 0.01833
    max_rates: [200, 400]
    intercepts: [-1, 0.9]
    reg: 0.01
  mismatch: {spread: 0.3, tau2: 0.0008, epsilon: 0.0004, compensate: false}

hardware_integrator:
  theta: 1.0
  cutoff: 1.0
  signal_seed: 1
  duration: 10.0
  dt: 0.001
  probe_tau: 0.2
  trials: 200
  uncompensated_trials: null
  loihi:
    neurons: 256
    neuron_type: SpikingRectifiedLinear
    tau: 0.2
    max_rates: [100, 120]
    intercepts: [-1, 0.5]
    reg: 0.1
    peak: 1.0
    prepare_inputs: true
  braindrop:
    neurons: 1024
    neuron_type: LIF
    tau: 0.1793
    max_rates: [200, 400]
    intercepts: [-1, 0.9]
    reg: 0.01
    peak: 0.328
  mismatch: {spread: 0.30006, tau2: 0.0008, epsilon: 0.0004, compensate: true}

heterogeneous_filters:
  neurons: 200
  resonances: [1, 12]
  shared_resonances: [1, 2, 4, 6, 9, 12]
  quality: 2
  delays: [0.02, 0.04, 0.06, 0.08, 0.1, 0.12, 0.14, 0.16, 0.18, 0.2]
  drawn_delay: 0.12
  cutoff: 10
  probe_tau: 0.01
  reg: 0.03
  train: 10
  test: 3
  dt: 0.001
  trials: 10

ideal_delay:
  window: {theta: 1.0, order: 12, delays: 101, highest: 10, points: 500, cutoff: 1.0, rms: 0.5, duration: 10.0,
    dt: 0.001}
  bases: {order: 12, points: 501}
  impulse:
    theta: 10.0
    orders: [3, 6, 9, 12, 15, 27]
    dt: 0.01
  sphere: {points: 61}

lagrange_burmann:
  theta: 1.0
  order: 6
  tau: 0.04
  second_tau: 0.008
  axonal_delay: 0.02
  mapping_orders: [1, 2, 3, 4, 5, 6, 7, 8]
  cutoff: 1.0
  points: 50

legendre_scaling: {order: 10240, theta: 5120, dt: 1.0e-05, samples: 1000, drawn_states: 32}

mackey_glass:
  tau: 17
  substeps: 10
  transient: 100
  steps: 5000
  horizon: 15
  settling: 100
  training_sequences: 32
  validation_sequences: 32
  test_sequences: 64
  networks:
    layers: 4
    units: 100
    order: 6
    theta: [25, 50]
  training: {epochs: 500, steps: 5000, tested: null, batch_size: 32, learning_rate: 0.001}
  timed_epochs: 3
  ridge:
    lags: 50
    penalties: [1.0e-10, 1.0e-08, 1.0e-06, 0.0001, 0.01]
  trials: 3
  released_sequences: 4096
  nvar:
    taps: 6
    spacing: 5
    degree: 4
    penalty: 1.0e-12

mayor_liquid:
  liquid: {n_neurons: 200, excitatory_share: 0.8, connectivity: 0.2, wiring: independent, weight: 1, inhibition: 5,
    threshold: 5, tau_rc: 0.02, tau_ref: 0.002, drive_trains: 32, input_gain: 10}
  drive_rates: [6.3, 15.6]
  dt: 0.001
  settle: 0.3
  train_steps: 50000
  test_steps: 5000
  readout_tau: 0.02
  trials: 10
  streams:
    signals: 8
    correlation_time: 0.095
    delays: [0, 0.01, 0.02, 0.03, 0.05, 0.075, 0.1, 0.125, 0.15, 0.2, 0.25, 0.3]
    example_delay: 0.01
  diffusion:
    signals: 4
    correlation_time: 0.095
    delays: [0.002, 0.02, 0.05]
    largest: 16
  shifts:
    correlation_time: 0.02
    delays: [0.01, 0.02, 0.03, 0.05, 0.07]
    longest: 0.1
  kernels:
    correlation_time: 0.02
    delays: [0.01, 0.03, 0.05]
    samples: 50000
    penalty: 1
    epsilon: 0.1
    trials: 1
  delay_networks: {theta: 0.2, order: 3, synapse: 0.1, trials: null}
  survey_trials: 100
  other_samples: 10000

neuron_models:
  sines:
    frequencies: [1, 1.74, 3.02, 5.25, 9.12, 15.84, 27.53, 47.84, 83.13, 144.45, 251]
    neurons_per_hertz: 50
    counts: [100, 1091, 2082, 3073, 4064, 5055, 6046, 7037, 8028, 9019, 10010]
    counts_frequency: 10
    intercepts: [-1, 1]
    max_rates: [20, 40]
    steps: 1000
    tau_periods: 0.01
    trials: 10
    added_models: {}
  adaptation:
    neurons: 200
    tau: 0.1
    tau_adapt: 1
    increment: 0.01
    inputs: [1.5, 0, 0, -2.5, 0, 0]
    hold: 0.5
    dt: 0.001
    trials: 10

nonlinear_mapping:
  frequency: 5
  damping: 1
  radius: 3.2
  taus: [0.02, 0.01]
  fine_dt: 0.0001
  coarse_dt: 0.002
  neurons: 1000
  reg: 0.01
  duration: 3
  trials: 10

optimal_filter:
  neurons: 200
  taus: [0.005, 0.01, 0.02, 0.05, 0.1, 0.2]
  fixed_tau: 0.005
  cutoff: 10
  train: 5
  test: 2
  dt: 0.001
  trials: 10

own_methods:
  lags: 256
  evaluations: 40
  seconds: 60

pade_error:
  orders: [3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27]
  highest: 15
  points: 601

periodicity:
  order: 20
  zoom: 5
  zoom_rcond: 0.1
  theta: 0.24
  dt: 0.001
  cutoff: 22
  repeats: [2, 3, 4, 5]
  signals: 500
  trials: 10

rolling_window: {theta: 0.05, order: 6, neurons: 2500, cutoff: 25, period: 100.0, duration: 0.5, dt: 0.001}

sampling:
  dimensions: [3, 24]
  neurons_per_dimension: [1, 2, 4, 8, 16]
  fixed_points: 1024
  points: [128, 256, 512, 1024, 2048]
  fixed_neurons_per_dimension: 8
  reference_points: 32768
  test_points: 1024
  reg: 0.1
  trials: 20

scaling:
  neurons: 400
  tau: 0.02
  theta: 0.1
  intercepts: [-1, 1]
  max_rates: [200, 400]
  slow_rates: [10, 20]
  counts: [50, 100, 200, 400, 800, 1600]
  taus: [0.0025, 0.005, 0.01, 0.02, 0.04, 0.08]
  thetas: [0.04, 0.08, 0.16, 0.32, 0.64]
  dimensions: [2, 4, 8, 16, 32]
  magnitude: 0.5
  dt: 0.0005
  duration: 2
  discard: 1
  trials: 10

sparse_esn:
  n_neurons: 1500
  in_degrees: [3, 10, 52]
  connectivity: 0.2
  other_gains: [1.2]
  theta: 0.2
  delays: [0.1, 0.11, 0.12, 0.13, 0.14, 0.15, 0.16, 0.17, 0.18, 0.19, 0.2]
  cutoff: 25
  rms: 0.5
  noise: 0.05
  discard: 1
  training: 5
  testing: 2
  dt: 0.001
  trials: 3
  esn: {gain: 1.33, radius: 24.3, tau_readout: 0.00687, tau_recurrent: 0.00214, reg_readout: 2.96e-06}
  dn: {radius: 12.9, tau_readout: 0.0873, tau_recurrent: 0.0937, reg_readout: 0.0048, reg_recurrent: 0.000398,
    order: 26}
  esn_weight_bits: 16

spike_coding:
  integrator:
    neurons: 10
    intercepts: [-1, 1]
    reg: 1.0
    tau: 0.005
    perturbation: 1.0e-15
    perturbation_time: 0.001
    dt: 0.0001
    duration: 5
    sample_every: 0.02
    fit_until: 3
  oscillator:
    neurons: 5000
    intercepts: [0.5, 1]
    max_rates: [20, 40]
    angular_frequency: 20
    tau: 0.1
    kick_tau: 0.05
    dt: 0.001
    duration: 2.2
    discard: 1.2
    drawn_neurons: 50
  trials: 10
  refinements: [1, 10]

spiking_peak:
  counts: [50, 100, 200, 400, 800, 1600]
  theta: 0.02
  tau: 0.1
  cutoff: 1
  duration: 6
  dt: 0.001
  trials: 5

synapse_mappings:
  time_steps:
    dts: [0.0001, 0.0002, 0.0003, 0.0004, 0.0005, 0.0006, 0.0007, 0.0008, 0.0009, 0.001, 0.0011, 0.0012,
      0.0013, 0.0014, 0.0015, 0.0016, 0.0017, 0.0018, 0.0019, 0.002]
    theta: 0.1
    order: 27
    neurons: 1000
    tau: 0.1
    cutoff: 50
    rms: 1
    probe_tau: 0.02
    duration: 5
    extra_steps: 5000
    trials: 25
  synapses: {theta: 0.1, order: 6, neurons: 2000, tau: 0.01, axonal_delay: 0.01, second_tau: 0.002, delayed_radius: 5,
    cutoff: 15, rms: 0.28, louder_rms: 0.5, probe_tau: 0.02, duration: 1, dt: 1.0e-05, trials: 20}
  responses:
    orders: [6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27]
    lowest: 0.1
    highest: [16, 4]
    points: 1001

time_cells:
  theta: 4.784
  order: 6
  neurons: 300
  tau: 0.1
  radius: 0.3
  pulse_height: 1.5
  pulse_width: 1.0
  duration: 5.0
  dt: 0.001
  share_in_delay: 0.9
  drawn_cells: 73
  earliest_peak: 0.1
  latest_peak: 4.5
  trials: 100
  baseline_trials: 40

update_rules:
  peak: {cutoff: 1, duration: 6}
  circle:
    neurons: 100
    intercepts: [0.6]
    learning_rate: 0.01
    presentation: 0.2
    rounds: 10
  sphere:
    neurons: 500
    intercepts: [0.866, 0.6667, 0.5]
    learning_rate: 0.01
    presentation: 2
    rounds: 1
  pes:
    firing_rate: 262
    tau: 0.1
    learning_rate: 0.001
    cutoff: 10
    duration: 10
    frequencies: [2, 6, 10]
    impulse_every: 1
    impulses: 3
    undrawn_frequencies: [4, 8]
  dt: 0.001
  trials: 10

variable_delay:
  thetas: [0.5, 1.0, 0.75]
  hold: 6.0
  order: 6
  neurons: 200
  tau: 0.1
  cutoff: 1.0
  rms: 0.4
  pulse_height: 1.0
  pulse_share: 0.2
  cells: 73
  dt: 0.001
  trials: 10
