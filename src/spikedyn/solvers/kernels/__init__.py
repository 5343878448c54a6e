"""The tuned code behind the solvers."""
