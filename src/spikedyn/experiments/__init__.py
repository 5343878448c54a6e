"""One package per experiment: `params`, `simulate`, `plot` and, if it has any, `claims`."""
