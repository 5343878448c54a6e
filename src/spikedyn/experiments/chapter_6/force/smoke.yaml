baseline_trials: 1
