"""The nonlinear benchmark: Delay Networks and an ESN compute u(t) u(t - θ) (thesis 6.2.1)."""
