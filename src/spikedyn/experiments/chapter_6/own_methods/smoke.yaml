evaluations: 2
