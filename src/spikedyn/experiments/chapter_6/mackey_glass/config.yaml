trials: 3 # our addition: each stack is trained from this many seeds, where the thesis used one
released_sequences: 4096 # fresh sequences, on whose first `settling` steps the released networks run
nvar: # our addition: a polynomial regression on delayed inputs, as a baseline for prediction
  taps: 6 # delayed inputs, the present one included
  spacing: 5 # steps between them
  degree: 4
  penalty: 1.0e-12
