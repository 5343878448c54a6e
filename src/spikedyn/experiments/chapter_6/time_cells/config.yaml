baseline_trials: 40 # the first trials are repeated with a lowpass chain and a random system; 0 skips that
