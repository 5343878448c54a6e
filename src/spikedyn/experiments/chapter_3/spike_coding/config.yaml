refinements: [1, 10] # the integrator is run again with its time step divided by each of these
