# Tiny sizes at which every rule still runs. For tests: no number here is comparable.

pade_error:
  orders: [3, 9, 21]
  points: 61
