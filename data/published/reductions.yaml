# What the scale `standard` may reduce without making a claim that needs it not comparable.

bench_autocorrelation:
  search: {evaluations: 3, random_evaluations: 2, trials: 1, validation_trials: 1}
  other_seeds: 1
  scan: {radii: [5, 15], with_published: false}

bench_linear:
  search: {evaluations: 3, random_evaluations: 2, trials: 1, validation_trials: 1}

capacity:
  epochs: 5
  coarse: {epochs: 3}

comsa_mnist:
  epochs: 2
  paper_recipe: {run: false}

force_oscillation: {trials: 3}

hardware_delay: {defaults_trials: 1}

hardware_integrator: {uncompensated_trials: 40}

heterogeneous_filters: {trials: 3}

legendre_scaling: {order: 1024, dt: 0.001}

mackey_glass:
  training: {epochs: 3, steps: 500, tested: 8}
  trials: 1

mayor_liquid:
  kernels: {samples: 2500, trials: 3}
  delay_networks: {trials: 3}

nonlinear_mapping: {trials: 3}

sampling: {trials: 5}

sparse_esn: {trials: 1}

spiking_peak: {trials: 2}

variable_delay: {trials: 3}
