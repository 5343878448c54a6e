evaluations: 2
seeds: 2
size: 16
neurons: 2
updates: 5
loihi_steps: 20
