evaluations: 40 # of Hyperopt, for a method that declares a space
seconds: 60 # after this, and 5 ms for each row, a fit counts as hung
