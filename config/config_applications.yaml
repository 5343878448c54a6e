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
    highest: [30, 150] # frequency times theta: left, right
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
    rms: 0.5
    probe_tau: 0.02
    duration: 1
    dt: 1.0e-5
    trials: 20 # the thesis has one, and the first is drawn
  responses: # Figure 6.20, right, and Figure 6.21, left
    orders: [6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27]
    highest: [20, 2.5] # frequency times theta: Figure 6.20, Figure 6.21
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
