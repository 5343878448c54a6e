scan:
  trials: 12 # paired seeds, which are enough for the finding's test
