trials: 1
