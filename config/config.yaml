# The published values. A scale's file (smoke.yaml, standard.yaml, full.yaml) reduces them, and
# --config or --configfile overrides both. Times are in seconds and frequencies in hertz.

scale: standard # smoke, standard or full
seed: 0 # the root of every trial's seed
engine: compiled # or nengo
hardware: auto # auto, emulator or require
loihi_python: "" # the interpreter that has NxSDK and nengo-loihi, if this one does not
braindrop_python: "" # likewise, for nengo_brainstorm
hyperparameters: published # or searched
variant: "" # a name, to keep this run beside the published one
figure_style: "" # a Matplotlib style sheet, by name or path, laid over ours
originals: "" # a folder of your copies of the thesis's figures (fig_6_1.png...), for the report
methods: {} # your own, to run on the benchmarks: {name: module:Class}
gpu: false # whether training jobs ask a cluster for one
mnist_dir: data/mnist
mnist_url: https://storage.googleapis.com/cvdf-datasets/mnist # where download_mnist looks
released_dir: data/released # the authors' trained networks
# Where download_released looks. {home} stands for each file's repository, commit and folder.
released_url: https://raw.githubusercontent.com/{home}

pade_error: # Figure 6.8
  orders: [3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27]
  highest: 15 # frequency times theta
  points: 601

delay: # Figure 6.1
  theta: 1.0 # the delay
  order: 6
  neurons: 1000 # shared equally among the dimensions, rounding down
  tau: 0.1 # of the lowpass synapse
  cutoff: 1.0 # of the input noise
  rms: 0.4
  duration: 20.0
  dt: 0.001
  peak: 0.8 # of each dimension, as a share of its ensemble's radius
  rescalings: 2 # runs that correct the radii before the one that is scored
  trials: 100 # the thesis shows one

ideal_delay:
  window: # Figure 6.2
    theta: 1.0
    order: 12
    delays: 101 # read out, evenly from 0 to theta
    highest: 10 # frequency times theta
    points: 500 # per curve
    cutoff: 1.0 # of the input noise; 1 / theta
    rms: 0.5
    duration: 10.0
    dt: 0.001
  bases: # Figures 6.3 and 6.5
    order: 12
    points: 501
  impulse: # Figure 6.4
    theta: 10.0
    orders: [3, 6, 9, 12, 15, 27]
    dt: 0.01
  sphere: # Figure 6.7
    points: 61 # from pole to pole

time_cells: # Figure 6.22
  theta: 4.784 # the delay in Tiganj et al. (2016)
  order: 6
  neurons: 300 # shared equally among the dimensions, rounding down
  tau: 0.1 # of the alpha synapse
  radius: 0.3 # divides the balanced state
  pulse_height: 1.5
  pulse_width: 1.0
  duration: 5.0 # after the pulse
  dt: 0.001
  share_in_delay: 0.9 # of its spikes after the pulse, for a neuron to count as a time cell
  drawn_cells: 73 # rows of the heat map, as many as in the rodent data
  earliest_peak: 0.1 # of those rows
  latest_peak: 4.5
  trials: 100 # the thesis shows one
  baseline_trials: 40 # the first trials are repeated with a lowpass chain and a random system; 0 skips that

rolling_window: # the example in nengolib's documentation of RollingWindow
  theta: 0.05
  order: 6
  neurons: 2500
  cutoff: 25 # of the input noise
  period: 100.0 # of the input noise
  duration: 0.5
  dt: 0.001

force: # Figure 6.13
  shortest: 0.01 # the delays are log-spaced from here
  longest: 1.0
  delays: 25
  n_neurons: 500
  tau: 0.01 # the lowpass in front of each tanh unit
  gain: 1.5 # recurrent weights have variance gain² / n_neurons
  learning_rate: 0.001 # recursive least squares starts from P = learning_rate × I
  reg: 0.01 # the offline readouts of full-FORCE and no-FORCE
  order: 6 # of the NEF's delay system
  cutoff: 1.0
  rms: 0.5
  train: 10.0
  test: 5.0
  dt: 0.005
  trials: 10
  baseline_trials: 5 # the first trials again, for a DN of tanh units and a network with no recurrence

force_oscillation: # Section 6.2.2 describes this check without values, so these are our choices
  frequency: 3.0
  quality: 2.0 # the oscillation decays as exp(-π frequency t / quality)
  shortest_gap: 0.5 # between impulses
  longest_gap: 1.5
  n_neurons: 300
  tau: 0.1
  gain: 0.8 # well above 1, tanh units are chaotic between impulses
  learning_rate: 1.0
  reg: 0.01
  train: 10.0
  test: 5.0
  dt: 0.002
  trials: 10

bench_autocorrelation: # thesis 6.2.1, and Voelker and Eliasmith (2018)
  n_neurons: 1000
  theta: 0.1 # the lag
  cutoff: 30
  second_cutoff: 15 # searched and validated too
  rms: 0.5
  discard: 0.2 # comes before the training signal, and again before the testing signal
  training: 10
  testing: 2
  error_tau: 0.1 # the authors' program filters output and target before it takes the error
  dt: 0.001
  trials: 25
  lsm_trials: 5 # the LSM, which is our addition, runs in only the first trials
  diagonal_radii: false # the authors' diagonal encoders leave the state's radii out
  other_seeds: 3 # the spiking DN's trials are repeated under so many later root seeds
  scan: # the ESN at these radii, all else as published
    radii: [2.5, 5, 10, 15]
    with_published: true # and at the published radius, as in the benchmark
    trials: 25
  published: # the best values of the authors' search; reg is that of Nengo's LstsqL2
    sigmoid_dn:
      order: 19
      tau_recurrent: 0.448
      diagonal_share: 0.105
      reg_recurrent: 8.5e-4
      reg_readout: 2.35e-3
      realizer: balanced
    spiking_dn:
      order: 21
      tau_recurrent: 0.256
      diagonal_share: 0.082
      reg_recurrent: 0.0277
      reg_readout: 0.0306
      realizer: balanced
    esn:
      gain: 1.035
      radius: 24.87
      tau_recurrent: 0.00532
      tau_readout: 0.0106
      reg_readout: 2.6e-6
      bias: true
    lsm: # none is published for this task, so these are Table 6.1's; null leaves the LSM out
      gain: 3.15e-3
      radius: 1.36
      tau_recurrent: 0.0691
      tau_readout: 0.0604
      reg_readout: 0.0329
      bias: true
  search:
    evaluations: 100
    random_evaluations: 20 # Hyperopt's default
    trials: 10
    validation_trials: 25
    spaces: # the authors' ranges, apart from the radius
      sigmoid_dn: &autocorrelation_dn_space
        order: [integer, 14, 23]
        tau_recurrent: [uniform, 0.05, 1]
        diagonal_share: [uniform, 0, 1]
        reg_recurrent: [log, 1.0e-5, 0.1]
        reg_readout: [log, 1.0e-5, 0.1]
        realizer: [choice, hankel, balanced, identity]
      spiking_dn: *autocorrelation_dn_space
      esn:
        gain: [uniform, 0.75, 1.5]
        radius: [log, 0.1, 100] # theirs was 15 to 30, where tanh is nearly linear
        tau_recurrent: [uniform, 0.001, 0.01]
        tau_readout: [uniform, 0.001, 0.1]
        reg_readout: [log, 1.0e-6, 0.1]
        bias: [choice, true, false]
      lsm: # ours, as for the delays
        gain: [log, 1.0e-4, 1.5]
        radius: [log, 0.1, 100]
        tau_recurrent: [log, 0.001, 0.1]
        tau_readout: [log, 0.001, 0.1]
        reg_readout: [log, 1.0e-6, 0.1]
        bias: [choice, true, false]
  esn_weight_bits: 16 # rounds an ESN's recurrent weights, for speed; 64 is exact

bench_linear: # Figures 6.11 and 6.12, Table 6.1
  n_neurons: 1500
  theta: 0.2 # the NEF's window, and the delay that the search minimises the error of
  delays: [0.1, 0.11, 0.12, 0.13, 0.14, 0.15, 0.16, 0.17, 0.18, 0.19, 0.2]
  cutoff: 25
  # The next five are not published: see docs/experiments/reservoirs.md.
  rms: 0.5
  noise: 0.05 # the standard deviation of what is added to each sample of the input
  discard: 1 # one run is discarded, trained on and tested on, in this order
  training: 5
  testing: 2
  dt: 0.001
  trials: 10
  levels: # the first trials again at other RMS values, with the added noise in proportion
    rms: [0.8]
    trials: 3
    quiet_rms: 0.3 # that of nengolib's reservoir computing notebook; every trial is repeated at it
  timing: # Figure 6.12
    sizes: [100, 183, 266, 348, 431, 514, 597, 679, 762, 845, 928, 1010, 1093, 1176, 1259, 1341,
      1424, 1507, 1590, 1672, 1755, 1838, 1921, 2003, 2086, 2169, 2252, 2334, 2417, 2500]
    trials: 10 # timed runs of each network
    seconds: 0.004 # the CPU time of a run, roughly
    large_sizes: [10000, 17800, 31600, 56200, 100000] # for the spiking DN on the compiled engine
  published: # Table 6.1, with each σ² as the reg of Nengo's LstsqL2
    esn:
      gain: 1.33
      radius: 24.3
      tau_readout: 0.00687
      tau_recurrent: 0.00214
      reg_readout: 2.96e-6
    lsm:
      gain: 3.15e-3
      radius: 1.36
      tau_readout: 0.0604
      tau_recurrent: 0.0691
      reg_readout: 0.0329
    nef_rate_lif:
      radius: 4.64
      tau_readout: 0.0606
      tau_recurrent: 0.0626
      reg_readout: 2.06e-3
      reg_recurrent: 2.0e-4
      order: 20
    nef_rate_tanh:
      radius: 12.9
      tau_readout: 0.0873
      tau_recurrent: 0.0937
      reg_readout: 4.8e-3
      reg_recurrent: 3.98e-4
      order: 26
    nef_spiking_lif:
      radius: 0.577
      tau_readout: 0.0218
      tau_recurrent: 0.074
      reg_readout: 0.045
      reg_recurrent: 0.0376
      order: 23
  search:
    evaluations: 200
    random_evaluations: 20 # Hyperopt's default
    trials: 3
    validation_trials: 10
    spaces: # not published; each holds the published value
      esn:
        <<: &linear_shared_space
          radius: [log, 0.1, 100]
          tau_readout: [log, 0.001, 0.1]
          tau_recurrent: [log, 0.001, 0.1]
          reg_readout: [log, 1.0e-6, 0.1]
        gain: [uniform, 0.75, 1.5]
      lsm:
        <<: *linear_shared_space
        gain: [log, 1.0e-4, 1.5] # it multiplies rates of hundreds of hertz
      nef_rate_lif: &linear_nef_space
        <<: *linear_shared_space
        reg_recurrent: [log, 1.0e-6, 0.1]
        order: [integer, 14, 30]
      nef_rate_tanh: *linear_nef_space
      nef_spiking_lif: *linear_nef_space
  esn_weight_bits: 16 # rounds an ESN's recurrent weights, for speed; 64 is exact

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
    tested: null # how many of the test sequences our stacks are tested on; null is all
    batch_size: 32
    learning_rate: 0.001 # Adam's default
  timed_epochs: 3 # on whole sequences, whatever training.steps is
  ridge: # our addition: a linear yardstick
    lags: 50 # inputs, the present one included; as long as the longest theta
    penalties: [1.0e-10, 1.0e-8, 1.0e-6, 1.0e-4, 1.0e-2] # chosen among by validation
  trials: 3 # our addition: each stack is trained from this many seeds, where the thesis used one
  released_sequences: 4096 # fresh sequences, on whose first `settling` steps the released networks run
  nvar: # our addition: a polynomial regression on delayed inputs, as a baseline for prediction
    taps: 6 # delayed inputs, the present one included
    spacing: 5 # steps between them
    degree: 4
    penalty: 1.0e-12

own_methods: # the benchmarks' signals, for the methods named above
  lags: 256 # of the linear filter that is always drawn
  evaluations: 40 # of Hyperopt, for a method that declares a space
  seconds: 60 # after this, and 5 ms for each row, a fit counts as hung

variable_delay: # extra_variable_delay; the thesis gives no values, so most are Figure 6.1's
  thetas: [0.5, 1.0, 0.75] # in turn
  hold: 6.0 # each for this long
  order: 6
  neurons: 200 # in each of 3 × order + 1 ensembles
  tau: 0.1
  cutoff: 1.0 # of the input noise
  rms: 0.4
  pulse_height: 1.0
  pulse_share: 0.2 # the pulse's width over theta
  cells: 73 # random encoders, whose peaks are followed
  dt: 0.001
  trials: 10

lagrange_burmann: # extra_lagrange_burmann; the thesis gives no values
  theta: 1.0 # of the delay that is mapped
  order: 6
  tau: 0.04 # of each synapse; on the alpha, the series converges below 0.077 / tau hertz
  second_tau: 0.008 # of the double exponential
  axonal_delay: 0.02 # of the delayed lowpass
  mapping_orders: [1, 2, 3, 4, 5, 6, 7, 8]
  cutoff: 1.0 # the error is the largest up to here
  points: 50

legendre_scaling: # Figure 6.9: a unit step, for 2 theta
  order: 10240
  theta: 5120
  dt: 1.0e-5
  samples: 1000
  drawn_states: 32

periodicity: # Figures 6.16 and 6.17
  order: 20
  zoom: 5 # the k of Figure 6.16
  zoom_rcond: 0.1 # where its pseudoinverse is truncated
  theta: 0.24
  dt: 0.001
  cutoff: 22
  repeats: [2, 3, 4, 5] # the k of Figure 6.17
  signals: 500 # of each kind, for each k
  trials: 10 # the thesis has one, and the first is drawn

deep_delay:
  errors: # Figure 6.18
    dimensions: 60 # the order of each layer is this over the depth
    depths: [1, 2, 3, 4, 5, 6] # on the left; on the right, their squares
    highest: [50, 100] # frequency times theta: left, right
    points: 1501
  channels: # Figure 6.19
    layers: 8
    neurons: 2500 # in each layer
    tau: 0.1
    theta: 0.05
    order: 6
    process_period: 10 # of the noise that each layer's neurons are fitted to
    cutoff: 10
    rms: 0.2
    probe_tau: 0.1
    duration: 2
    dt: 0.001
    trials: 10 # the thesis has one, and the first is drawn

synapse_mappings:
  time_steps: # Figure 6.20, left
    dts: [0.0001, 0.0002, 0.0003, 0.0004, 0.0005, 0.0006, 0.0007, 0.0008, 0.0009, 0.001,
          0.0011, 0.0012, 0.0013, 0.0014, 0.0015, 0.0016, 0.0017, 0.0018, 0.0019, 0.002]
    theta: 0.1
    order: 27
    neurons: 1000 # shared evenly by the dimensions
    tau: 0.1
    cutoff: 50
    rms: 1
    probe_tau: 0.02
    duration: 5 # a run lasts this long, and extra_steps more
    extra_steps: 5000
    trials: 25
  synapses: # Figure 6.21; theta, tau and axonal_delay also serve Figure 6.20, right
    theta: 0.1
    order: 6
    neurons: 2000 # shared evenly by the dimensions
    tau: 0.01
    axonal_delay: 0.01
    second_tau: 0.002 # of the double exponential
    delayed_radius: 5 # divides the state on the delayed lowpass
    cutoff: 15
    rms: 0.28 # of the input that the thesis plots
    louder_rms: 0.5 # the same input is run again at this RMS; null skips that
    probe_tau: 0.02
    duration: 1
    dt: 1.0e-5
    trials: 20 # the thesis has one, and the first is drawn
  responses: # Figure 6.20, right, and Figure 6.21, left
    orders: [6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27]
    lowest: 0.1 # frequency times theta, in Figure 6.20
    highest: [16, 4] # Figure 6.20, Figure 6.21
    points: 1001

nonlinear_mapping: # extra_nonlinear_mapping; the thesis gives no values
  frequency: 5 # of the van der Pol oscillator, were it undamped
  damping: 1 # its mu
  radius: 3.2
  taus: [0.02, 0.01] # of the double exponential
  fine_dt: 0.0001
  coarse_dt: 0.002
  neurons: 1000
  reg: 0.01
  duration: 3
  trials: 10

heterogeneous_filters: # extra_heterogeneous_filters; the thesis gives no values
  neurons: 200
  resonances: [1, 12] # each neuron's bandpass is drawn uniformly from this range
  shared_resonances: [1, 2, 4, 6, 9, 12] # each is tried as the one filter of all neurons
  quality: 2 # the Q of every bandpass
  delays: [0.02, 0.04, 0.06, 0.08, 0.1, 0.12, 0.14, 0.16, 0.18, 0.2]
  drawn_delay: 0.12
  cutoff: 10
  probe_tau: 0.01 # filters the spikes and the target
  reg: 0.03
  train: 10
  test: 3
  dt: 0.001
  trials: 10

optimal_filter: # extra_optimal_filter; the thesis gives no values
  neurons: 200
  taus: [0.005, 0.01, 0.02, 0.05, 0.1, 0.2] # of the targets
  fixed_tau: 0.005 # the baseline's synapse, Nengo's default
  cutoff: 10
  train: 5
  test: 2
  dt: 0.001
  trials: 10

spike_coding:
  integrator: # Figure 3.1
    neurons: 10
    intercepts: [-1, 1] # Nengo 2's default
    reg: 1.0 # of the recurrent decoders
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
  refinements: [1, 10] # the integrator is run again with its time step divided by each of these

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
    stride: 5 # steps between the ISI positions that are pooled; a constant input pools every step

update_rules:
  peak: # Figure 4.1; the noise is judged from the figure
    cutoff: 1
    duration: 6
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
    duration: 10
    frequencies: [2, 6, 10] # of the oscillators
    impulse_every: 1
    impulses: 3
    undrawn_frequencies: [4, 8] # further oscillators, which only Figure 4.6's CSV holds
  dt: 0.001
  trials: 10 # the first is drawn

sampling: # extra_sampling; the thesis gives no values
  dimensions: [3, 24] # the Leech lattice has 24
  neurons_per_dimension: [1, 2, 4, 8, 16] # for each kind of encoders
  fixed_points: 1024 # uniform evaluation points, while the encoders vary
  points: [128, 256, 512, 1024, 2048] # for each kind of evaluation points
  fixed_neurons_per_dimension: 8 # with uniform encoders, while the points vary
  reference_points: 32768 # whose decoders stand for the exact integral's
  test_points: 1024
  reg: 0.1
  trials: 20

spiking_peak: # extra_spiking_peak; the thesis gives no values
  counts: [50, 100, 200, 400, 800, 1600] # of neurons, in all
  theta: 0.02 # of the continuous system; the discrete one's is dt
  tau: 0.1
  cutoff: 1 # this and the duration are Figure 4.1's
  duration: 6
  dt: 0.001
  trials: 5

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
    # Further neuron types for Figures 5.4 and 5.5, beside the thesis's four. For example:
    #   added_models:
    #     slow_leak: {label: Slow leak, type: "nengo:LIF", arguments: {tau_rc: 0.2}}
    # See "Adding a neuron type" in docs/experiments/neurons-and-learning.md.
    added_models: {}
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

hardware_integrator: # Figure 7.1, and braindrop_mismatch
  theta: 1.0
  cutoff: 1.0
  signal_seed: 1 # of the one input, as in the authors' program
  duration: 10.0
  dt: 0.001
  probe_tau: 0.2 # filters the output and the ideal
  trials: 200
  uncompensated_trials: null # the model's first trials run again without compensation; null is all
  loihi: # the chip and its emulator
    neurons: 256
    neuron_type: SpikingRectifiedLinear # non-leaky; or LIF
    tau: 0.2
    max_rates: [100, 120] # this range and the next are nengo-loihi's defaults
    intercepts: [-1, 0.5]
    reg: 0.1 # of the decoders; Nengo's default
    peak: 1.0 # of the ideal state
    prepare_inputs: true # synapse on the chip, generators in mixed states (section 7.1)
  braindrop: # the chip and its model
    neurons: 1024
    neuron_type: LIF
    tau: 0.1793 # the measured mean
    max_rates: [200, 400] # this range and the next are Nengo's defaults
    intercepts: [-1, 0.9]
    reg: 0.01 # as in the authors' program
    peak: 0.328 # the published ideal curve, over that for Loihi
  mismatch: # the model's synapses (Eq. 5.37)
    spread: 0.30006 # the measured standard deviation over the mean: 53.8 ms / 179.3 ms
    tau2: 0.0008 # this and the pulse width are our choices: the thesis gives neither
    epsilon: 0.0004
    compensate: true # section 5.1.4

hardware_delay: # Figure 7.2 and Table 7.1
  theta: 0.1
  order: 3
  cutoff: 3.0
  rms: 1.0
  duration: 2.0
  dt: 0.001
  probe_tau: 0.02
  delays: 100 # points of the window that the error pools
  cases: 10 # test signals, with seeds 1, 2, ...
  trials: 25 # of each case
  defaults_trials: 5 # the CPU's first trials of each case run again with Nengo 4's defaults
  cpu:
    neurons: 128 # in each pool
    neuron_type: LIF
    tau: 0.01
    max_rates: [200, 400] # this range and the next are Nengo's defaults
    intercepts: [-1, 1] # as in the authors' program; Nengo 4's default is [-1, 0.9]
    reg: 0.1 # of the decoders; Nengo's default
    zero_voltages: true # the authors' neurons start at 0; Nengo 4 starts them at random
  loihi: # the chip and its emulator
    neurons: 128
    neuron_type: LIF
    tau: 0.01
    max_rates: [100, 120] # this range and the next are nengo-loihi's defaults
    intercepts: [-1, 0.5]
    reg: 0.1
    prepare_inputs: false
  braindrop: # the chip and its model
    neurons: 128
    neuron_type: LIF
    tau: 0.01833 # the chip's mean, as in the authors' program; 18 ms in the thesis
    max_rates: [200, 400]
    intercepts: [-1, 0.9]
    reg: 0.01 # as in the authors' program
  mismatch: # the model's synapses, as for the integrator
    spread: 0.3
    tau2: 0.0008
    epsilon: 0.0004
    compensate: false # the thesis runs the same code on every backend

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
    update_all: false # only misclassified examples update
    shared_pulses: false # each layer has its own
  epochs: 100
  train_examples: 1000
  test_examples: 150
  width: 0.45 # True fires in [0, width] and False in [1 - width, 1]
  points: 101 # along each side of the drawn decision regions
  trials: 10
  further_trials: 90 # our addition: how often a seed is perfect

comsa_mnist: # the recipe of the authors' released program; comsa_paper.yaml has the paper's
  network:
    hidden: [340]
    n_pulses: 10
    tau: 0.181769
    threshold: 1.16732
    weight_rate: 1.01864e-3
    pulse_rate: 0.0953753
    batch_size: 32
    clip: 539.7
    penalty: 48.3748
    input_mean: -0.275419
    pulse_mean: 7.83912
    update_all: true # every example updates
    shared_pulses: false # each layer has its own
  epochs: 100 # raising it continues a run
  train_examples: 60000
  validation_share: 0.1 # the last of those, held out to choose the epoch; with 0, the last is kept
  test_examples: 10000
  checksums: {} # SHA-256 by file name, to accept other data in MNIST's format
  paper_recipe: # a second run from the same initial weights, by the paper's recipe and on all images
    run: true
    weight_rate: 2.01864e-4
    pulse_rate: 0.0595375
    batch_size: 5
    update_all: false # only misclassified examples update

sparse_esn: # thesis 6.2.1 describes this without values; the task is bench_linear's
  n_neurons: 1500
  in_degrees: [3, 10, 52] # 3 costs about what our DN does, and 52 what a DN of one ensemble would
  connectivity: 0.2 # one more ESN, whose in-degree is this share of the neurons
  other_gains: [1.2] # for the constant in-degrees, since esn.gain was tuned for a dense matrix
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
  esn: # Table 6.1
    gain: 1.33
    radius: 24.3
    tau_readout: 0.00687
    tau_recurrent: 0.00214
    reg_readout: 2.96e-6
  dn: # Table 6.1's rate tanh NEF
    radius: 12.9
    tau_readout: 0.0873
    tau_recurrent: 0.0937
    reg_readout: 4.8e-3
    reg_recurrent: 3.98e-4
    order: 26
  esn_weight_bits: 16 # rounds an ESN's recurrent weights, for speed; 64 is exact

mayor_liquid: # Mayor and Gerstner (2005); docs/experiments/liquid.md says which values are ours
  liquid: # the keywords of spikedyn.networks.liquid.Liquid; potentials in millivolts
    n_neurons: 200
    excitatory_share: 0.8
    connectivity: 0.2
    wiring: independent # or fixed: exactly 32 excitatory and 8 inhibitory inputs to each neuron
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
    trials: null # how many of the liquid's trials they repeat; null is all
  # Liquids behind the claims on Figures 2 and 3. Two of those claims lie near their bounds, and 100
  # liquids bring their standard errors under 0.005.
  survey_trials: 100
  other_samples: 10000 # training steps with which Figure 5's largest gains are measured again
