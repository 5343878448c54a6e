hardware_integrator:
  duration: 1.0
  cutoff: 2.0
  trials: 3
  loihi: { neurons: 32 }
  braindrop: { neurons: 64 }

hardware_delay:
  duration: 0.4
  cases: 2
  trials: 2
  cpu: { neurons: 32 }
  loihi: { neurons: 32 }
  braindrop: { neurons: 32 }
