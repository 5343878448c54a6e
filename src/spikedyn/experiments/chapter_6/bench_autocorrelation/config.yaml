esn_weight_bits: 16 # rounds an ESN's recurrent weights, for speed; 64 is exact
scan:
  trials: 12 # paired seeds, which are enough for the finding's test
