hardware_integrator: # Figure 7.1, and braindrop_mismatch
  theta: 1.0
  cutoff: 1.0
  signal_seed: 1 # of the one input, as in the authors' program
  duration: 10.0
  dt: 0.001
  probe_tau: 0.2 # filters the output and the ideal
  trials: 200
  loihi: # the chip and its emulator
    neurons: 256
    neuron_type: SpikingRectifiedLinear # non-leaky; or LIF
    tau: 0.2
    max_rates: [100, 120] # this range and the next are nengo-loihi's defaults
    intercepts: [-1, 0.5]
    prepare_inputs: true # synapse on the chip, generators in mixed states (section 7.1)
  braindrop: # the chip and its model
    neurons: 1024
    neuron_type: LIF
    tau: 0.1793 # the measured mean
    max_rates: [200, 400] # this range and the next are Nengo's defaults
    intercepts: [-1, 0.9]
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
  cpu:
    neurons: 128 # in each pool
    neuron_type: LIF
    tau: 0.01
    max_rates: [200, 400] # this range and the next are Nengo's defaults
    intercepts: [-1, 0.9]
  loihi: # the chip and its emulator
    neurons: 128
    neuron_type: LIF
    tau: 0.01
    max_rates: [100, 120] # this range and the next are nengo-loihi's defaults
    intercepts: [-1, 0.5]
    prepare_inputs: false
  braindrop: # the chip and its model
    neurons: 128
    neuron_type: LIF
    tau: 0.01833 # the chip's mean, as in the authors' program; 18 ms in the thesis
    max_rates: [200, 400]
    intercepts: [-1, 0.9]
  mismatch: # the model's synapses, as for the integrator
    spread: 0.3
    tau2: 0.0008
    epsilon: 0.0004
    compensate: false # the thesis runs the same code on every backend
