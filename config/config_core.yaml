delay: # Figure 6.1
  theta: 1.0 # the delay
  order: 6
  neurons: 1000 # shared equally among the dimensions, rounding down
  tau: 0.1 # of the lowpass synapse
  cutoff: 1.0 # of the input noise
  rms: 0.4
  duration: 20.0
  dt: 0.001
  peak: 0.8 # of each dimension, as a share of its ensemble's radius
  rescalings: 2 # runs that correct the radii before the one that is scored
  trials: 100 # the thesis shows one

ideal_delay:
  window: # Figure 6.2
    theta: 1.0
    order: 12
    delays: 21 # read out, evenly from 0 to theta
    highest: 5 # frequency times theta
    points: 500 # per curve
    cutoff: 1.0 # of the input noise; 1 / theta
    rms: 0.5
    duration: 4.0
    dt: 0.001
  bases: # Figures 6.3 and 6.5
    order: 12
    points: 501
  impulse: # Figure 6.4
    theta: 10.0
    orders: [3, 6, 9, 12, 15, 27]
    dt: 0.01
  sphere: # Figure 6.7
    points: 61 # from pole to pole

time_cells: # Figure 6.22
  theta: 4.784 # the delay in Tiganj et al. (2016)
  order: 6
  neurons: 300 # shared equally among the dimensions, rounding down
  tau: 0.1 # of the alpha synapse
  radius: 0.3 # divides the balanced state
  pulse_height: 1.5
  pulse_width: 1.0
  duration: 5.0 # after the pulse
  dt: 0.001
  share_in_delay: 0.9 # of its spikes after the pulse, for a neuron to count as a time cell
  drawn_cells: 73 # rows of the heat map, as many as in the rodent data
  earliest_peak: 0.1 # of those rows
  latest_peak: 4.5
  trials: 100 # the thesis shows one

rolling_window: # the example in nengolib's documentation of RollingWindow
  theta: 0.05
  order: 6
  neurons: 2500
  cutoff: 25 # of the input noise
  period: 100.0 # of the input noise
  duration: 0.5
  dt: 0.001
