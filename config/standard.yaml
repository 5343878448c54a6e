# Published sizes, less the few that would take hours.

bench_autocorrelation:
  search: {evaluations: 12, random_evaluations: 6, trials: 1, validation_trials: 3}

bench_linear:
  search: {evaluations: 16, random_evaluations: 6, trials: 1, validation_trials: 3}

capacity: # a later `full` run continues from these epochs
  epochs: 30
  coarse: {epochs: 100}

mackey_glass: # the test sequences keep their 5,000 steps
  training: {epochs: 45, steps: 500}
  trials: 1

legendre_scaling: # a tenth of the order, at the same dt × order² / theta
  order: 1024
  dt: 0.001

comsa_mnist:
  epochs: 9
  paper_recipe: {run: false} # a few epochs cannot tell the two recipes apart

mayor_liquid:
  kernels: # an SVR's cost grows at least with the square of the samples
    samples: 2500 # every 20th step, which is the input's correlation time
    trials: 3
