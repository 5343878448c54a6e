cpu:
  intercepts: [-1, 1] # as in the authors' program; Nengo 4's default is [-1, 0.9]
  zero_voltages: true # the authors' neurons start at 0; Nengo 4 starts them at random
