baseline_trials: 5 # the first trials again, for a DN of tanh units and a network with no recurrence
