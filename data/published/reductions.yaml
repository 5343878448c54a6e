# What the scale `standard` may reduce without making a claim that needs it not comparable.

bench_autocorrelation:
  search: {evaluations: 12, random_evaluations: 6, trials: 1, validation_trials: 3}

bench_linear:
  search: {evaluations: 16, random_evaluations: 6, trials: 1, validation_trials: 3}

capacity:
  epochs: 30
  coarse: {epochs: 100}

comsa_mnist:
  epochs: 9
  paper_recipe: {run: false}

legendre_scaling: {order: 1024, dt: 0.001}

mackey_glass:
  training: {epochs: 45, steps: 500}
  trials: 1

mayor_liquid:
  kernels: {samples: 2500, trials: 3}
