esn_weight_bits: 16 # rounds an ESN's recurrent weights, for speed; 64 is exact
levels: # the first trials again at other RMS values, with the added noise in proportion
  rms: [0.8]
  quiet_rms: 0.3 # that of nengolib's reservoir computing notebook; every trial is repeated at it
timing:
  seconds: 0.004 # the CPU time of a run, roughly
  large_sizes: [10000, 17800, 31600, 56200, 100000] # for the spiking DN on the compiled engine
