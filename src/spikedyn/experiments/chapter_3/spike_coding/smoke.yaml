refinements: [1, 2]
