"""The nightly check: what moved since the baseline, and what may have moved it."""
