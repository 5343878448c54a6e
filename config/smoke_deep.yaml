capacity:
  duration: 0.25
  dt: 0.002
  window: 0.04
  delays: 5
  training_sequences: 4
  validation_sequences: 4
  test_sequences: 4
  layers: 1
  units: 4
  order: 3
  theta: [20, 20]
  epochs: 3
  coarse: {dt: 0.004, epochs: 3, rescaled_theta: [20, 20]}

mackey_glass:
  steps: 120
  settling: 20
  training_sequences: 4
  validation_sequences: 4
  test_sequences: 4
  networks: {layers: 1, units: 4, order: 3, theta: [100, 100]}
  training: {epochs: 3, steps: 120}
