spike_coding:
  integrator: {duration: 0.4, fit_until: 0.3}
  oscillator: {neurons: 300, duration: 0.9, discard: 0.2, drawn_neurons: 20}
  trials: 2

error_sources:
  constant: {neurons: 30, dt: 0.0005, trials: 2}
  sines: {frequencies: [1, 20, 101], neurons: 50, duration: 0.05, trials: 2}

update_rules:
  peak: {duration: 0.3}
  circle: {neurons: 20, rounds: 3}
  sphere: {neurons: 30, presentation: 0.2}
  pes: {duration: 1, frequencies: [2, 8], impulses: 1}
  trials: 2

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
