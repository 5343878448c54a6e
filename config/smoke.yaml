# Tiny sizes at which every rule still runs. For tests: no number here is comparable.

pade_error:
  orders: [3, 9, 21]
  points: 61

delay:
  neurons: 120
  duration: 3.0
  rescalings: 1
  trials: 3

ideal_delay:
  window: { delays: 5, points: 50 }
  bases: { points: 51 }
  impulse: { orders: [3, 12], dt: 0.05 }
  sphere: { points: 13 }

time_cells:
  neurons: 120
  drawn_cells: 12
  trials: 3
  baseline_trials: 2

rolling_window:
  neurons: 200
  period: 10.0
  duration: 0.2

force:
  delays: 3
  n_neurons: 40
  train: 2.0
  test: 1.0
  trials: 2
  baseline_trials: 1

force_oscillation:
  n_neurons: 40
  train: 3.0
  test: 2.0
  trials: 2

bench_autocorrelation:
  n_neurons: 60
  training: 0.5
  testing: 0.2
  trials: 2
  other_seeds: 1
  scan: {radii: [5], trials: 2}
  search: {evaluations: 3, random_evaluations: 2, trials: 1, validation_trials: 1}

bench_linear:
  n_neurons: 60
  delays: [0.1, 0.2]
  discard: 0.2
  training: 0.5
  testing: 0.2
  trials: 2
  levels: {rms: [0.3], trials: 1}
  timing: {sizes: [60, 90], trials: 2, seconds: 0.002, large_sizes: [200, 400]}
  search: {evaluations: 3, random_evaluations: 2, trials: 1, validation_trials: 1}

capacity:
  duration: 0.25
  dt: 0.002
  window: 0.04
  delays: 5
  training_sequences: 4
  validation_sequences: 4
  test_sequences: 4
  layers: 1
  units: 4
  order: 3
  theta: [20, 20]
  epochs: 3
  coarse: {dt: 0.004, epochs: 3, rescaled_theta: [20, 20]}

mackey_glass:
  steps: 120
  settling: 20
  training_sequences: 4
  validation_sequences: 4
  test_sequences: 4
  networks: {layers: 1, units: 4, order: 3, theta: [100, 100]}
  training: {epochs: 3, steps: 120}
  timed_epochs: 2
  trials: 2
  released_sequences: 8
  nvar: {degree: 2}

variable_delay: {thetas: [0.25, 0.5], hold: 2, order: 3, neurons: 30, cells: 8, trials: 2}

lagrange_burmann: {mapping_orders: [1, 2, 3], points: 5}

legendre_scaling: {order: 32, dt: 0.512, samples: 100}

periodicity: {signals: 10, trials: 2}

deep_delay:
  errors: {dimensions: 12, depths: [1, 2, 3], highest: [8, 20], points: 41}
  channels: {layers: 2, neurons: 120, duration: 0.5, trials: 1}

synapse_mappings:
  time_steps:
    {dts: [0.001, 0.002], order: 6, neurons: 120, cutoff: 10, duration: 0.3, extra_steps: 50, trials: 2}
  synapses: {neurons: 120, duration: 0.3, dt: 0.0005, trials: 2}
  responses: {orders: [6, 9], points: 41}

nonlinear_mapping: {neurons: 100, fine_dt: 0.001, duration: 1.6, trials: 1}

heterogeneous_filters: {neurons: 20, shared_resonances: [4, 9], train: 1, test: 0.5, trials: 2}

optimal_filter: {neurons: 50, taus: [0.01, 0.1], train: 1, test: 0.5, trials: 2}

spike_coding:
  integrator: {duration: 0.4, fit_until: 0.3}
  oscillator: {neurons: 300, duration: 0.9, discard: 0.2, drawn_neurons: 20}
  trials: 2
  refinements: [1, 2]

error_sources:
  constant: {neurons: 30, dt: 0.0005, trials: 2}
  sines: {frequencies: [1, 20, 101], neurons: 50, duration: 0.05, trials: 2}

update_rules:
  peak: {cutoff: 10, duration: 0.3}
  circle: {neurons: 20, rounds: 3}
  sphere: {neurons: 30, presentation: 0.2}
  pes: {duration: 1, frequencies: [2, 8], impulses: 1}
  trials: 2

sampling:
  neurons_per_dimension: [1, 2]
  fixed_points: 64
  points: [16, 32]
  fixed_neurons_per_dimension: 1
  reference_points: 128
  test_points: 64
  trials: 2

spiking_peak: {counts: [20, 40], cutoff: 5, duration: 0.3, trials: 2}

neuron_models:
  sines: {frequencies: [1, 2], counts: [20, 60], steps: 200, trials: 2}
  adaptation: {neurons: 30, hold: 0.1, trials: 2}

scaling:
  neurons: 20
  counts: [20, 40]
  taus: [0.005, 0.02]
  thetas: [0.04, 0.08]
  dimensions: [2, 4]
  duration: 0.1
  discard: 0.05
  trials: 2

hardware_integrator:
  duration: 1.0
  cutoff: 2.0
  trials: 3
  loihi: { neurons: 32 }
  braindrop: { neurons: 64 }

hardware_delay:
  duration: 0.4
  cases: 2
  trials: 2
  cpu: { neurons: 32 }
  loihi: { neurons: 32 }
  braindrop: { neurons: 32 }

comsa_boolean:
  network: {weight_rate: 0.02}
  epochs: 5
  train_examples: 100
  points: 11
  trials: 2
  further_trials: 2

comsa_mnist:
  network: {hidden: [20]}
  epochs: 2
  train_examples: 200
  test_examples: 100

sparse_esn:
  n_neurons: 60
  in_degrees: [3]
  delays: [0.1, 0.2]
  discard: 0.2
  training: 0.5
  testing: 0.2
  trials: 2

mayor_liquid:
  liquid: {n_neurons: 40}
  train_steps: 1000
  test_steps: 300
  trials: 2
  streams: {signals: 2, delays: [0.01, 0.05, 0.15]}
  shifts: {delays: [0.05], longest: 0.02}
  kernels: {samples: 100, delays: [0.01, 0.05]}
  survey_trials: 2
  other_samples: 200

own_methods:
  evaluations: 2
