timing: {large_sizes: [200, 400]}
