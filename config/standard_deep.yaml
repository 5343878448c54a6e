capacity: # a later `full` run continues from these epochs
  epochs: 30
  coarse: {epochs: 100}

mackey_glass: # the test sequences keep their 5,000 steps
  training: {epochs: 60, steps: 500}
