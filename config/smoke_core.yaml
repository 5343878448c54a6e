delay:
  neurons: 120
  duration: 3.0
  rescalings: 1
  trials: 3

ideal_delay:
  window: { delays: 5, points: 50 }
  bases: { points: 51 }
  impulse: { orders: [3, 12], dt: 0.05 }
  sphere: { points: 13 }

time_cells:
  neurons: 120
  drawn_cells: 12
  trials: 3

rolling_window:
  neurons: 200
  period: 10.0
  duration: 0.2
