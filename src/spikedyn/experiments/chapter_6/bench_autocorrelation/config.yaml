esn_weight_bits: 16 # rounds an ESN's recurrent weights, for speed; 64 is exact
