# The published values. A scale's file (smoke.yaml, standard.yaml, full.yaml) reduces them, and
# --config or --configfile overrides both. Times are in seconds and frequencies in hertz.

scale: standard # smoke, standard or full
seed: 0 # the root of every trial's seed
engine: compiled # or nengo
hardware: auto # auto, emulator or require
hyperparameters: published # or searched
gpu: false # whether training jobs ask a cluster for one
mnist_dir: data/mnist

pade_error: # Figure 6.8
  orders: [3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27]
  highest: 15 # frequency times theta
  points: 601
