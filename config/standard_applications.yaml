legendre_scaling: # a tenth of the order, at the same dt × order² / theta
  order: 1024
  dt: 0.001
