trials: 2
released_sequences: 8
nvar: {degree: 2}
