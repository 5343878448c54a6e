# Published sizes, except where a smaller run changes no verdict.

# Only `full` can judge the searches and the trained networks, which take hours. These runs are just
# long enough to exercise the code, and the report shows the recorded run at `full` beside each.

bench_linear:
  search: {evaluations: 3, random_evaluations: 2, trials: 1, validation_trials: 1}

bench_autocorrelation:
  search: {evaluations: 3, random_evaluations: 2, trials: 1, validation_trials: 1}
  other_seeds: 1
  scan: # the best radius of `full` outside the authors' range, and the best inside it
    radii: [5, 15]
    with_published: false

capacity: # a later `full` run continues from these epochs
  epochs: 5 # they are also timed
  coarse: {epochs: 3}

mackey_glass: # the test sequences keep their 5,000 steps
  training: {epochs: 3, steps: 500, tested: 8}
  trials: 1

comsa_mnist:
  epochs: 2
  paper_recipe: {run: false} # a few epochs cannot tell the two recipes apart

legendre_scaling: # a tenth of the order, at the same dt × order² / theta
  order: 1024
  dt: 0.001

mayor_liquid:
  kernels: # an SVR's cost grows at least with the square of the samples
    samples: 2500 # every 20th step, which is the input's correlation time
    trials: 3
  delay_networks: {trials: 3}

# Our own additions, on which no verdict rests, have fewer trials.

force_oscillation: {trials: 3}

hardware_delay: {defaults_trials: 1}

hardware_integrator: {uncompensated_trials: 40}

heterogeneous_filters: {trials: 3}

nonlinear_mapping: {trials: 3}

sampling: {trials: 5}

sparse_esn: {trials: 1}

spiking_peak: {trials: 2}

variable_delay: {trials: 3}
