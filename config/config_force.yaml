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
