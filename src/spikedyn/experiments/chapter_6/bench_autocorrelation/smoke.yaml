scan: {trials: 2}
