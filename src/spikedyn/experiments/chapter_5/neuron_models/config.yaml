sines:
  # Further neuron types for Figures 5.4 and 5.5, beside the thesis's four. For example:
  #   added_models:
  #     slow_leak: {label: Slow leak, type: "nengo:LIF", arguments: {tau_rc: 0.2}}
  # See "Adding a neuron type" in docs/experiments/neurons-and-learning.md.
  added_models: {}
