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
