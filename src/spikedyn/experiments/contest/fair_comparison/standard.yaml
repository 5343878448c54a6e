evaluations: 40
seeds: 10
updates: 250
training: 2000
validation: 1000
test: 1000
