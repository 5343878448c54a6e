baseline_trials: 2
